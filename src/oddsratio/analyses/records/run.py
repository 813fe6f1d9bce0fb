"""Leads a line list from its file to its result."""

from dataclasses import replace

from oddsratio.analyses.one_table.run import analyse_table
from oddsratio.analyses.records import RecordsOptions
from oddsratio.analyses.records.comparisons import compare_exposures, labels_for
from oddsratio.analyses.records.result import RecordsResult
from oddsratio.core.errors import InputError
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import several
from oddsratio.reading.formats.source import Source
from oddsratio.reading.records.tally import Tally, tally_file


def read(source: Source, options: RecordsOptions) -> Tally:
    strata = [str(name) for name in several(options.by)]
    if sum([bool(strata), options.pair is not None, options.wants_trend]) > 1:
        by, pair, trend = Setting("by"), Setting("pair"), Setting("trend", True)
        raise InputError(Message("Use only one of ", by, ", ", pair, " and ", trend, "."))
    if options.wants_trend and len(several(options.exposure)) != 1:
        said = Message("A trend needs exactly one ", Setting("exposure"), ".")
        raise InputError(said, "exposure")
    return tally_file(source, options, strata)


def fit(tally: Tally, options: RecordsOptions) -> RecordsResult:
    """The result from the counts, whose values these options may read unlike those that counted."""
    result = compare_exposures(tally.told(options), options)
    # Only a lone comparison is analysed in full, since a wide file may have thousands.
    if result.detail is not None or len(result.comparisons) > 1:
        return result
    [only] = result.comparisons
    labels = labels_for(result.labels, result.names, only.exposure, (only.group, only.reference))
    method = only.odds_ratio.method
    detail = only.adjusted or analyse_table(only.table, labels, method, options.level)
    return replace(result, detail=detail)
