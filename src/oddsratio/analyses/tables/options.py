"""Where a sheet's counts are, for every analysis of one."""

from dataclasses import dataclass

from oddsratio.analyses.from_file import FileAnalysis
from oddsratio.options import Names, Naming, option


@dataclass(frozen=True, kw_only=True)
class SheetAnalysis(Naming, FileAnalysis):
    columns: Names = option(
        "A,B,C,D: the columns of the four cells. Headers such as a, b, c, d need no option.",
        label="Four cells",
    )
    events: Names = option(
        "E1,E2: the columns of each group's events, with --totals.", label="Events"
    )
    totals: Names = option("N1,N2: the columns of each group's size.", label="Totals")
    label: Names = option(
        "The column that names each row. Repeat it for several.",
        takes="several",
        takes_codes=True,
        label="Name rows by",
        names_columns=True,
    )
