"""The words which show that an odds ratio is for a step in a number: "per 10 mmHg"."""

import re
from collections.abc import Iterator

_AMOUNT = r"(?:\d+(?:[.,]\d+)?[ -]?|(?:one|two|five|ten)[ -])"
_UNIT = r"%|standard[ -]deviations?|mm ?hg|[^\W\d_][\w/]*"
_CHANGE = r"[ -](?:increase|increment|decrease|decrement|rise|change|higher|older)\b"
_STEP = re.compile(
    rf"\b(?P<opening>per[ -](?:each )?|(?:for |with )?(?:each|every) "
    rf"|(?={_AMOUNT}[a-z/]+{_CHANGE}))"
    rf"(?P<more>(?:additional |extra )?{_AMOUNT}?)(?P<unit>{_UNIT})(?P<change>{_CHANGE})?",
    re.I,
)
# These are steps wherever they stand. Others, such as "per day", more often end a rate.
_USUAL = r"unit|year|decade|sd|standard.deviation|iqr|point|allele|doubling|k?g|gram|cm|mm ?hg"
_NO_STEP = (
    r"cent|protocol|os|se|fold|times|vs|versus|(?:person|patient|participant|birth|subject)s?"
    r"|people|wom[ae]n|m[ae]n|child(?:ren)?|couples?|cycles?|live|population|hours"
)
# As in "20 per 1,000" and "2 visits per year".
_AMOUNT_BEFORE = r"(?:(?<![\d.,])\d+ |\d ?(?!for|with)(?:[a-z/]+ ){1,3}|\b(?:once|twice) )$"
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
        before, unit = masked[: found.start()], found["unit"]
        if re.fullmatch(_NO_STEP, unit, re.I):
            continue
        is_per = found["opening"].lower().startswith("per")
        follows_result = re.search(rf"(?:{label}(?:\W*\d+)?|\d[)\]]|[.,]\d+)[ ,(]*$", before)
        # "Every year" says how often.
        is_usual = re.fullmatch(_USUAL, unit, re.I) and found["opening"].lower() != "every "
        # As in "The odds rose with each cigarette".
        goes_with = re.search(r"\b(?:rose|fell|rises?|falls?|(?:in|de)crease[sd]?) $", before)
        is_worded = found["more"] or found["change"] or is_usual or (goes_with and not is_per)
        is_of_another = re.search(rf"{_AMOUNT_BEFORE}|(?:adjust|controll)\w* for [^;:]*$", before)
        if (follows_result and (is_per or is_worded)) or (is_worded and not is_of_another):
            yield f"per {masked[found.end('opening') : found.end()]}", *found.span()
