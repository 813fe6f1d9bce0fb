"""The words which show that an odds ratio is for a step in a number: "per 10 mmHg"."""

import re
from collections.abc import Iterator

_AMOUNT = r"(?:\d+(?:[.,]\d+)?[ -]?|(?:one|two|five|ten)[ -])"
_UNIT = r"%|standard[ -]deviations?|interquartile[ -]range|mm ?hg|[^\W\d_][\w/]*"
_CHANGES = r"increase|increment|decrease|decrement|rise|change|higher|older"
# "A 45% increase in the odds" is the result itself.
_CHANGE = rf"[ -](?:{_CHANGES})\b(?! (?:in |of )?(?:the )?(?:odds|risk|likelihood)\b)"
_STEP = re.compile(
    rf"\b(?P<opening>per[ -](?:each )?|(?:for |with )?(?:each|every) |an? (?=unit|interq|standard)"
    rf"|(?P<by>an increase of )|(?={_AMOUNT}(?:{_UNIT}){_CHANGE}))"
    rf"(?P<more>(?:additional |extra )?{_AMOUNT}?)(?P<unit>{_UNIT})(?P<change>{_CHANGE})?",
    re.I,
)
# These are steps wherever they stand. Others, such as "per day", more often end a rate.
_USUAL = r"unit|year|decade|sd|standard.deviation|iqr|point|allele|doubling|k?g|gram|cm|mm ?hg"
_NO_STEP = (
    r"cent|protocol|os|se|fold|times|vs|versus|(?:person|patient|participant|birth|subject)s?"
    r"|people|wom[ae]n|m[ae]n|child(?:ren)?|couples?|cycles?|live|population|hours"
)
# As in "20 per 1,000", "$20,000 per year" and "two or more visits per year".
_AMOUNT_BEFORE = r"(?i)(?:\d|\b(?:once|twice|one|two|three|four|five|ten)\b) ?(?:[a-z/]+ ){0,3}$"
# What is adjusted for, what a treatment did, and a threshold are no steps of the exposure.
_OF_ANOTHER = (
    r"(?i)(?:adjust|controll)\w* for (?:[^;:,]*|[^;:]*\()$"
    r"|(?:\b(?:led to|resulted in|achiev\w+|had|at least|than)(?: an?)? |[<>≤≥] ?)$"
)
_BETWEEN_GROUPS = r"(?i)\b(?:than|versus|vs|placebo|compared (?:with|to))\b"
# "OR/SD" and "OR 1.02/year"; and a number that is named with its unit, as in "Age (years)".
_AFTER_SLASH = re.compile(rf" ?/ ?({_AMOUNT}?(?:{_USUAL}|yr|month|week|day))\b", re.I)
_AS_A_NUMBER = re.compile(
    r"^[^\d<>≤≥]*?[a-z](?P<all>(?: \(|, )(?:in )?(?:(?P<unit>year|month|week|day|kg|cm|mm ?hg)s?"
    r"|(?:as a )?continuous(?: variable)?)\b\)?)",
    re.I,
)


def find_steps(masked: str, label: str) -> Iterator[tuple[str, int, int]]:
    """Each step, worded with "per", and where it stands. A `label` masks a measure's name."""
    for found in _AFTER_SLASH.finditer(masked):
        if re.search(rf"{label}(?:\W*[\d.,]+)?$", masked[: found.start()]):
            yield f"per {found[1]}", *found.span()
    # With a band after it, or any other words, the result may well be between groups.
    named = _AS_A_NUMBER.match(masked)
    if named and re.match(rf"[ :,;]*(?:{label}|\d+[.,]\d+ ?[(\[,])", masked[named.end() :]):
        yield f"per {named['unit'] or 'unit'}", *named.span("all")
    for found in _STEP.finditer(masked):
        if not re.fullmatch(_NO_STEP, found["unit"], re.I) and _is_step(found, label):
            yield f"per {masked[found.end('opening') : found.end()]}", *found.span()


def _is_step(found: re.Match[str], label: str) -> bool:
    before, opening = found.string[: found.start()], found["opening"].lower()
    is_per, is_every = opening.startswith("per"), opening == "every "
    is_change = found["change"] or found["by"] or re.match("add|extra", found["more"], re.I)
    # "Every year" and "every 8 weeks" say how often.
    is_measured = not is_every and (found["more"] or re.fullmatch(_USUAL, found["unit"], re.I))
    if re.search(rf"(?:{label}(?:\W*\d+)?|\d[)\]]|\.\d+|,\d\d?)[ ,(]*$", before):
        return bool(is_per or is_change or is_measured)
    if re.search(_OF_ANOTHER, before) or re.search(_BETWEEN_GROUPS, found.string):
        return False
    # As in "Each hour of delay", and "The odds rose with each cigarette".
    goes_with = re.search(r"^$|\b(?:rose|fell|rises?|falls?|(?:in|de)crease[sd]?) $", before)
    if is_change or (goes_with and opening.endswith("each ")):
        return True
    return bool(is_measured) and not (is_per and re.search(_AMOUNT_BEFORE, before))
