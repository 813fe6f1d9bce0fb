"""What the check of a printed result says."""

from oddsratio.analyses.common import phrases
from oddsratio.analyses.common.printed_p import misfit
from oddsratio.analyses.one_table.check import Check
from oddsratio.analyses.one_table.result import OneTableResult
from oddsratio.core import rounding
from oddsratio.core.errors import listed
from oddsratio.output.document import Section, Text
from oddsratio.stats.methods import METHODS

_ADJUSTED = (
    "An adjusted odds ratio, from a regression or from strata, is not expected to match one "
    "computed from these four counts."
)


def check_section(check: Check, result: OneTableResult) -> tuple[Section, dict[str, object]]:
    """The section and its JSON."""
    printed = check.printed
    message = f"{printed} {_verdict(check, result)}"
    if not printed.has_limits and check.matches:
        message += " No limits were given, and an estimate alone can match by chance."
    blocks = [Text(message, "plain" if check.outcome in ("match", "near") else "note")]
    if on_p := _on_p_value(check):
        blocks.append(Text(on_p, "note"))
        message += f" {on_p}"
    if check.outcome == "none" and not (check.computable and (printed.adjusted or printed.step)):
        blocks.append(Text(_ADJUSTED, "aside"))
    return Section("Check of the reported result", blocks), {
        "reported": check.reported,
        "outcome": check.outcome,
        "slip": check.slip,
        "methods": check.methods,
        "message": message,
        **({"p_value": _p_verdict(check)} if printed.p else {}),
    }


def _p_verdict(check: Check) -> str | None:
    return "contradicts" if check.p_of_counts else check.p_agreement


def _on_p_value(check: Check) -> str:
    said = misfit(check.printed, check.p_agreement)
    if check.printed.p is None or check.p_of_counts is None:
        return said
    span = " to ".join(dict.fromkeys(phrases.p_text(p, check.level) for p in check.p_of_counts))
    if check.p_agreement != "contradicts":
        said = f'The printed "{check.printed.p.text}" does not fit these counts.'
    return f"{said} On these counts, the usual two-sided tests give p-values of {span}."


def _verdict(check: Check, result: OneTableResult) -> str:
    printed = check.printed
    if check.outcome == "match":
        return _match(check, result)
    if check.outcome == "near":
        return _near_match(check)
    if check.outcome == "none":
        return f"{_no_match(check, result)} {_ours(check)}"
    if check.slip == "label":
        return (
            f"is the odds ratio of this table{_by(check)}, but it is labelled "
            f'"{printed.label}". An odds ratio is not a {printed.measure}.'
        )
    matched = f"It matches {check.source}{_by(check)}."
    return f"is not the {check.measure} of this table. {matched} {_ours(check)}"


def _by(check: Check) -> str:
    return "" if _is_plain_estimate(check) else f" ({_methods(check)})"


def _is_plain_estimate(check: Check) -> bool:
    """Whether it is the sample's own figure with no limits, which most methods share."""
    is_sample = check.methods[0] in ("woolf", "katz") and not check.matches[0].variant
    return is_sample and not check.printed.has_limits


def _match(check: Check, result: OneTableResult) -> str:
    what = "" if check.measure == "odds ratio" else f"the {check.measure} of this table, by "
    at_level = f" at {rounding.level(check.level)}"
    text = f"matches {what}the {_methods(check, at_level)}, to the digits printed."
    if _is_plain_estimate(check):
        text = f"is the {check.measure} of this table, to the digits printed."
    if check.printed.step:
        text += f" It is given {check.printed.step}, but these counts compare two groups."
    if check.printed.adjusted:
        text += " It is called adjusted, but equals the crude figure to these digits."
    if result.labels.case_control and check.ours.measure == "risk ratio":
        text += " But a case-control study cannot give a ratio of risks."
    return text


def _near_match(check: Check) -> str:
    values = check.matches[0].values
    if check.source:
        return (
            f"is a near match, and may well be from {check.source}, which only approximates the "
            f"{_methods(check)}: {rounding.ratio_interval(*values)}."
        )
    exact = "{} ({} to {})".format(*(rounding.ratio(value, 2) for value in values))
    return (
        f"is a near match to the {_methods(check)}, {exact}, with its digits cut off or rounded "
        "twice."
    )


def _no_match(check: Check, result: OneTableResult) -> str:
    printed = check.printed
    if not check.computable:
        reason = f"is given as a {printed.measure}, which this check does not compute."
    elif printed.step:
        reason = (
            f"is for a step in a number ({printed.step}). That comes from a regression, and cannot "
            "be checked against four counts, which compare two groups."
        )
    elif printed.adjusted:
        reason = f"is given as adjusted, so it cannot be checked here. {_ADJUSTED}"
    else:
        reason = "matches nothing: none of the methods, and none of the usual slips."
    if result.table.notes:
        reason += " The counts were worked out from percentages, and may not be the paper's."
    if printed.has_limits and not printed.lower <= printed.estimate <= printed.upper:
        reason += " Its estimate does not lie between a lower limit and an upper one."
    return reason


def _ours(check: Check) -> str:
    ours = check.ours
    if not ours.defined:
        return f"These counts leave the {ours.measure} undefined."
    named = "" if check.measure == "odds ratio" else f"the {ours.measure} "
    return (
        f"These counts give {named}{phrases.interval(ours)} by the {_title(ours.method)} method "
        f"at {rounding.level(ours.level)}."
    )


def _title(name: str) -> str:
    return METHODS[name].title if name in METHODS else name.capitalize()


def _methods(check: Check, at_level: str = "") -> str:
    noun = "method" if len(check.methods) == 1 else "methods"
    text, variant = f"{listed(map(_title, check.methods))} {noun}", check.matches[0].variant
    return f"{text}{at_level}, with {variant}" if variant else text + at_level
