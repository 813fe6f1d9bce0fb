"""Which columns of a sheet of studies hold what."""

from collections.abc import Iterator, Sequence

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.reading.formats.grid import folded
from oddsratio.reading.records.instructions import read_steps, require_among
from oddsratio.reading.sheet import Sheet
from oddsratio.reading.studies import subgroups
from oddsratio.reading.studies.counts import CountsReader
from oddsratio.reading.studies.estimates import find_estimates, names_estimates, names_statistic
from oddsratio.reading.studies.figures import asked_names
from oddsratio.reading.studies.logarithms import find_logs
from oddsratio.reading.studies.request import StudiesRequest
from oddsratio.reading.tables.columns import evident_columns, has_names, label_columns
from oddsratio.reading.tables.exports import holds_estimates
from oddsratio.stats.meta.study import Study


class NoResultsError(InputError):
    """No columns hold counts, printed results or log odds ratios."""


def is_header_of_studies(cells: Sequence[str], request: StudiesRequest) -> bool:
    if asked := request.estimates or request.log_estimates:
        return has_names(cells, asked_names(asked)) or has_names(cells, [str(asked)])
    return (not request.counts and names_estimates(cells)) or request.is_header_of_counts(cells)


class StudyColumns:
    """A row's result is taken from the `preferred` columns, or its counts, or any of `results`."""

    def __init__(self, sheet: Sheet, request: StudiesRequest) -> None:
        self._sheet = sheet
        self.subgroup = subgroups.find_column(sheet, request.subgroup) if request.subgroup else ""
        self.moderator = sheet.column(request.moderator, "moderator") if request.moderator else ""
        steps = read_steps(request.per, sheet)
        require_among("per", steps, "moderator", [self.moderator])
        self.step = steps.get(self.moderator, 1.0)
        self.names_counts = names_counts = request.counts is not None or request.arm is not None
        has_counts = names_counts or evident_columns(sheet) is not None
        self.logs = self.printed = None
        if request.arm is None:
            self.logs = find_logs(sheet, request.log_estimates)
            optional = has_counts or self.logs is not None
            self.printed = find_estimates(sheet, request.estimates, optional=optional)
        if self.logs and self.logs.shown and not names_counts:
            has_counts &= not holds_estimates(sheet, beside_events=bool(request.log_estimates))
        self.counts = CountsReader(sheet, request, pooled=True) if has_counts else None
        found = [each for each in (self.printed, self.logs) if each]
        self.asked = [each for each in found if getattr(request, each.option)]
        self.results = list(dict.fromkeys([*self.asked, *found]))
        self.preferred = [] if names_counts else self.asked
        self.of_results = [name for each in found for name in each.names]
        for each in self.asked or ([] if has_counts else found[:1]):
            sheet.check_cells(each.names)
        self.inputs = self.counts.inputs if self.counts else sheet.columns
        self._check(request)
        self.naming = self._label_columns(request)

    def _check(self, request: StudiesRequest) -> None:
        if not (self.counts or self.results):
            raise _no_columns(self._sheet.columns)
        if self.counts is None and request.reference is not None:
            message = Message(Setting("reference"), " names an arm; printed results have none.")
            raise InputError(message, "reference")
        if self.subgroup and self.subgroup not in self.inputs:
            raise InputError(
                f"{quoted(self.subgroup)} differs between the arms of a study, so it cannot name "
                "its subgroup.",
                "subgroup",
            )

    def _label_columns(self, request: StudiesRequest) -> Sequence[str]:
        if self.counts and request.arm is not None:
            return self.counts.label_columns
        taken = [
            *(self.counts.columns.names if self.counts else ()),
            *self.of_results,
            *filter(None, [self.subgroup]),
            *filter(names_statistic, self._sheet.columns),
        ]
        names = label_columns(self._sheet, taken, request.label)
        # As a moderator, the year still tells one author's studies apart.
        if request.label or (len(names) > 1 and "year" in folded(self.moderator)):
            return names
        return [name for name in names if name != self.moderator]

    def described(self, studies: Sequence[Study]) -> Iterator[str]:
        """Says which columns were used, and marks them for the page's preview."""
        roles = self._sheet.taken.roles
        roles |= dict.fromkeys(self.naming, "names")
        for name, role in ((self.subgroup, "subgroups"), (self.moderator, "moderator")):
            if name:
                roles[name] = role
        if self.counts and any(study.table for study in studies):
            yield str(self.counts.columns)
        for columns, is_used in (
            (self.printed, any(study.printed for study in studies)),
            (self.logs, any(study.log_estimate for study in studies)),
        ):
            if columns and is_used:
                roles |= columns.roles
                yield str(columns)


def _no_columns(columns: Sequence[str]) -> InputError:
    message = Message(
        Message("Which columns hold the studies' results? For counts, name the four cells with "),
        Message(Setting("columns"), ", or ", Setting("events", verb="give"), " and "),
        Message(Setting("totals"), "; with a row for each arm, ", Setting("arm", verb="add")),
        Message(". For printed odds ratios and their limits, ", Setting("estimates", verb="give")),
        Message(
            "; for log odds ratios and standard errors, ", Setting("log_estimates", verb="give")
        ),
        f". The columns are {listed(map(quoted, columns), 40)}. (A single 2x2 table is one study, "
        "and so no meta-analysis.)",
    )
    return NoResultsError(message, "columns")
