"""The analyses: a package for each, and the one list from which the shells offer them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from oddsratio.analyses.common.declaration import TypedAnalysis
    from oddsratio.analyses.common.from_file import FileAnalysis


class Listed(NamedTuple):
    """Where an analysis is declared. It is loaded only when needed, so one table starts fast."""

    package: str
    declaration: str
    reads_file: bool = False

    def load(self) -> Any:
        return getattr(import_module(f"{__name__}.{self.package}"), self.declaration)


# The analysis of the bare command, and of the first page.
DEFAULT = "odds-ratio"

# By command, in the order in which the page offers them.
ANALYSES = {
    "odds-ratio": Listed("one_table", "OneTableOptions"),
    "strata": Listed("strata", "StrataOptions"),
    "matched": Listed("matched", "MatchedOptions"),
    "trend": Listed("trend", "TrendOptions"),
    "plan": Listed("plan", "PlanOptions"),
    "explain": Listed("explain", "ExplainOptions"),
    "records": Listed("records", "RecordsOptions", reads_file=True),
    "logistic": Listed("logistic", "LogisticOptions", reads_file=True),
    "tables": Listed("tables", "TablesOptions", reads_file=True),
    "meta": Listed("meta", "MetaOptions", reads_file=True),
}


def is_subcommand(word: str) -> bool:
    return word in ANALYSES and ANALYSES[word].load().is_subcommand


def typed_analyses() -> "dict[str, type[TypedAnalysis]]":
    return {name: each.load() for name, each in ANALYSES.items() if not each.reads_file}


def file_analyses() -> "dict[str, type[FileAnalysis]]":
    return {name: each.load() for name, each in ANALYSES.items() if each.reads_file}
