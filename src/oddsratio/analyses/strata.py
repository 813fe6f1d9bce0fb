"""The report on stratified tables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from oddsratio import rounding
from oddsratio.document import Lazy, Section, Text, notes, paragraphs
from oddsratio.errors import InputError
from oddsratio.labels import Labels
from oddsratio.output.report import Report
from oddsratio.parsing import check_level
from oddsratio.results import Result
from oddsratio.stats.methods import METHODS, POOLED_METHODS
from oddsratio.stats.notes import HAND_CORRECTION_REMOVED
from oddsratio.stats.one_table import table_odds_ratio
from oddsratio.stats.strata import Strata, pool_strata
from oddsratio.table import Table, flatten, read_table
from oddsratio.wording import common
from oddsratio.wording.strata import (
    DESCRIBED,
    findings_of,
    no_information,
    risk_ratio_text,
    strata_forest,
)


def pool(
    strata: Iterable[object],
    *,
    names: Sequence[str] | None = None,
    method: str = "mantel-haenszel",
    level: float = 0.95,
    design: str = "cohort",
    group1: str = "",
    group2: str = "",
    outcome: str = "",
) -> Report:
    """The odds ratio adjusted for strata, each given as (a, b, c, d) or as a 2x2 array-like.

    `method` is "mantel-haenszel", "exact" or "midp".
    """
    tables, (rows, totals) = [], _rows_of(strata)
    for index, stratum in enumerate(rows):
        try:
            tables.append(read_table(flatten(stratum), totals=totals))
        except InputError as error:
            field = error.field and f"{error.field}{index}"
            raise InputError(f"Stratum {index + 1}: {error}", field) from None
    if not tables:
        raise InputError("There are no strata to pool.")
    names = [""] * len(tables) if names is None else list(names)
    if len(names) != len(tables):
        raise InputError(f"There are {len(tables)} strata but {len(names)} names.", "names")
    return pooled_report(
        np.array([table.cells for table in tables]),
        [str(name).strip() or f"Stratum {index}" for index, name in enumerate(names, 1)],
        Labels(group1, group2, outcome, design),
        method,
        check_level(level),
        remarks=[HAND_CORRECTION_REMOVED] if any(table.hand_corrected for table in tables) else [],
    )


def _rows_of(strata: Any) -> tuple[Iterable[object], bool]:
    """And whether they hold totals. A frame's column names, where they are plain, decide."""
    if not hasattr(strata, "columns"):
        return strata, False
    from oddsratio.reading.tables.columns import recognised_columns

    if found := recognised_columns([str(name) for name in strata.columns]):
        return strata[list(found.names)].to_numpy(), found.totals
    return strata.to_numpy(), False


def stratum_method(method: str) -> str:
    """The method for each stratum on its own, and for the crude table."""
    return method if method in METHODS else "woolf"


def pooled_report(
    strata: Strata,
    names: Sequence[str],
    labels: Labels,
    method: str,
    level: float,
    *,
    remarks: Sequence[str] = (),
    origin: str = "",
    matched: bool = False,
) -> Report:
    """`origin` ends the plot's caption. `matched` sets are too small to show or to compare."""
    pooled = pool_strata(strata, method, level)
    result, method = pooled.odds_ratio, pooled.odds_ratio.method
    if matched:
        pooled = replace(pooled, homogeneity=None)
    totals = Table.of(strata.sum(axis=0))
    crude = table_odds_ratio(totals, stratum_method(method), level)
    idle = [names[index] for index in np.flatnonzero(~pooled.informative).tolist()]
    findings = findings_of(pooled, totals)
    cautions = [*result.notes, *remarks, *no_information(idle, matched), *findings.values()]
    explanation = common.explanation(result, labels)
    used = int(pooled.informative.sum())
    counted = rounding.counted(used, *(("matched set",) if matched else ("stratum", "strata")))
    described = f"{counted}, {DESCRIBED[method]}"
    sentence = common.sentence(result, labels, described, "adjusted odds ratio")

    def each(start: int, stop: int) -> Iterator[tuple[str, Table, Result, float]]:
        for index in range(start, stop):
            table = Table.of(strata[index])
            own = table_odds_ratio(table, crude.method, level)
            yield names[index], table, own, float(pooled.weights[index])

    rows = Lazy(0 if matched else len(strata), each)
    figure = strata_forest(rows, totals, crude, result, labels)
    figure = replace(figure, caption=figure.caption + origin)
    tests = {
        "cochran_mantel_haenszel": pooled.association,
        "breslow_day_tarone": pooled.homogeneity,
    }
    present = {name: test for name, test in tests.items() if test}
    values: dict[str, object] = {
        "table": totals.named,
        "odds_ratio": result,
        "crude": crude,
        "tests": present,
        "findings": list(findings),
        "notes": cautions,
        "explanation": explanation,
        "sentence": sentence,
        "uninformative": idle,
        "strata": Lazy(len(rows), lambda start, stop: map(_stratum_values, each(start, stop))),
    }
    risk = common.NO_RISKS
    if not labels.case_control:
        values["risk_ratio"] = pooled.risk_ratio
        risk = risk_ratio_text(pooled.risk_ratio)
    summary = replace(result, notes=tuple(cautions))
    sections = [
        Section("", [*notes(cautions), *paragraphs(explanation)]),
        Section("Crude and adjusted", [figure, Text(figure.caption, "aside")]),
        common.for_paper(sentence),
        *([Section("Tests", [common.tests_grid(present, level)])] if present else []),
        Section("Odds are not risks", [Text(risk)], folded=True),
    ]

    def exported(start: int, stop: int) -> Iterator[dict[str, object]]:
        ending = [("Pooled", totals, summary, 1.0)] if stop > len(rows) else []
        for name, table, own, _ in (*rows[start:stop], *ending):
            yield {"stratum": name, **table.named, **common.result_columns(own)}

    headline = common.headline(result, POOLED_METHODS[method], "Adjusted odds ratio")
    return Report(headline, sections, figure, values, Lazy(len(rows) + 1, exported), result)


def _stratum_values(row: tuple[str, Table, Result, float]) -> dict[str, object]:
    name, table, result, weight = row
    return {"name": name, "table": table.named, "odds_ratio": result, "weight": weight}
