"""Which methods, and which habits of other programs, give a printed estimate and interval."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from oddsratio.core.table import Cells, Table
from oddsratio.stats.kernels import likelihood, risk, wald
from oddsratio.stats.kernels.numerics import Interval, critical_values, sample_odds_ratio
from oddsratio.stats.methods import METHODS
from oddsratio.stats.one_table import figures
from oddsratio.text.printed import Printed, half_unit

_Triple = tuple[float, float, float]

# The tolerance at which R's fisher.test stops its search, in the value or, above 1, its reciprocal.
_FISHER_TEST_SLACK = 2**-13
# R's confint interpolates the profile. As a share of the way from the estimate to the limit, in
# logarithms, its largest error in the benchmark is under a third of this.
_PROFILE_SLACK = 0.002
# R's glm stops iterating with about this error left in its standard error.
_GLM_SLACK = 5e-5
_USING_Z = {
    "woolf": wald.woolf,
    "gart": wald.gart,
    "score": likelihood.score,
    "cornfield": likelihood.cornfield,
    "profile": likelihood.profile,
}


@dataclass(frozen=True)
class Candidate:
    method: str
    values: _Triple
    # How it departs from the method as we define it, for use inside a sentence.
    variant: str = ""


def _triple(interval: Interval) -> _Triple:
    return interval[0], interval[1], interval[2]


def _rounded_z(level: float) -> set[float]:
    """z as tables print it: 1.96, or for 90% any of 1.64, 1.645 and 1.65."""
    z = critical_values(level)[1]
    return {round(z, 2), round(z, 3), round(round(z, 3) + 1e-9, 2)}


def odds_ratio_candidates(table: Table, level: float) -> list[Candidate]:
    """The odds ratio by each of our methods, and then by their usual variants."""
    if table.smallest_margin == 0:
        return []
    own = {}
    for name, method in METHODS.items():
        estimate, lower, upper, _, _ = figures(method, table.cells, level)
        own[name] = estimate, lower, upper
    found = [Candidate(name, values) for name, values in own.items()]
    sample, alpha = sample_odds_ratio(*table.cells), 1 - level
    for name, (_, lower, upper) in own.items():
        # Stata prints ad/bc beside a conditional interval, and OpenEpi the MLE beside mid-P.
        if METHODS[name].sums_tables or name == "gart":
            found.append(Candidate(name, (sample, lower, upper)))
        if name == "midp":
            found.append(Candidate(name, (own["exact"][0], lower, upper)))
    for z in _rounded_z(level):
        for name, kernel in _USING_Z.items():
            values = _triple(kernel(*table.cells, alpha, z))
            found.append(Candidate(name, values, f"z rounded to {z}"))
    if 0 in table.counts:
        a, b, c, d = (cell or 0.5 for cell in table.cells)
        for z in (critical_values(level)[1], *_rounded_z(level)):
            values = _triple(wald.woolf(a, b, c, d, alpha, z))
            variant = "0.5 in place of the zero alone, as statsmodels has it"
            found.append(Candidate("woolf", values, variant))
    return found


def undefined_odds_ratios(table: Table, level: float) -> list[Candidate]:
    """What adding 0.5 makes of a table with an empty column."""
    if table.smallest_margin > 0:
        return []
    return [Candidate("woolf", _triple(wald.woolf(*table.cells, *critical_values(level))))]


def risk_ratio_candidates(table: Table, level: float) -> list[Candidate]:
    a, b, c, d = table.cells
    corrected: dict[str, Cells] = {}
    if 0 in table.counts:
        corrected["0.5 added to each cell"] = a + 0.5, b + 0.5, c + 0.5, d + 0.5
        corrected["0.5 added to the events and totals"] = a + 0.5, b, c + 0.5, d
        corrected["0.5 in place of the zero alone"] = a or 0.5, b or 0.5, c or 0.5, d or 0.5
    found = []
    for z in (critical_values(level)[1], *_rounded_z(level)):
        if a + c > 0:
            found.append(Candidate("katz", _triple(risk.katz(a, b, c, d, z))))
            found.append(Candidate("koopman", _triple(risk.koopman(a, b, c, d, z))))
        for variant, cells in corrected.items():
            found.append(Candidate("katz", _triple(risk.katz(*cells, z)), variant))
    return found


def logarithms(candidates: list[Candidate]) -> list[Candidate]:
    def log(value: float) -> float:
        return math.log(value) if value else -math.inf

    logged = []
    for each in candidates:
        estimate, lower, upper = map(log, each.values)
        logged.append(Candidate(each.method, (estimate, lower, upper), each.variant))
    return logged


def _rounds_to(value: float, shown: Decimal, slack: float = 0) -> bool:
    if shown.is_nan():
        # A limit that is not printed rules nothing out.
        return True
    if not shown.is_finite() or not math.isfinite(value):
        return value == float(shown)
    return abs(value - float(shown)) <= half_unit(shown) + 1e-12 * abs(value) + slack


def _prints_as(values: _Triple, printed: Printed, slacks: Sequence[float] = (0, 0, 0)) -> bool:
    def agrees(value: float, shown: Decimal, sign: str, slack: float) -> bool:
        if sign == "<" and not shown.is_nan():
            return value < float(shown) + slack
        if sign == ">" and not shown.is_nan():
            return value > float(shown) - slack
        return _rounds_to(value, shown, slack)

    return all(map(agrees, values, printed.figures, printed.signs, slacks))


def matching(candidates: list[Candidate], printed: Printed) -> list[Candidate]:
    """Those that round to the digits printed. A variant counts only where nothing plainer does."""
    found = [each for each in candidates if _prints_as(each.values, printed)]
    return [each for each in found if each.variant == found[0].variant]


def _approximations(
    candidates: list[Candidate], printed: Printed
) -> Iterator[tuple[str, Candidate, list[float]]]:
    first = {each.method: each for each in reversed(candidates)}
    for program, method, share in (
        ("R's confint for a glm", "profile", _PROFILE_SLACK),
        ("a logistic regression", "woolf", _GLM_SLACK),
    ):
        values = first[method].values
        if all(0 < value < math.inf for value in values):
            yield (
                program,
                first[method],
                [v * (share * abs(math.log(v / values[0])) + 1e-7) for v in values],
            )
    pairs = zip(first["exact"].values, printed.figures, strict=True)
    slacks = [_FISHER_TEST_SLACK * max(1, value * float(shown)) for value, shown in pairs]
    yield "R's fisher.test", first["exact"], slacks


def approximated(candidates: list[Candidate], printed: Printed) -> tuple[str, Candidate] | None:
    """The program whose rough search could have printed this, and the result that it was after."""
    if not candidates:
        return None
    for program, candidate, slacks in _approximations(candidates, printed):
        if _prints_as(candidate.values, printed, slacks):
            return program, candidate
    return None


def misrounded(candidates: list[Candidate], printed: Printed) -> Candidate | None:
    """One whose digits were all cut off, or rounded twice, as 1.9449 is by way of 1.945 to 1.95."""
    for each in candidates:
        pairs = list(zip(each.values, printed.figures, strict=True))
        cut = all(_rounds_to(value - half_unit(shown), shown) for value, shown in pairs)
        twice = all(
            _rounds_to(value, shown) or _rounds_to(value + half_unit(shown) / 10, shown)
            for value, shown in pairs
        )
        if cut or twice:
            return each
    return None
