"""The p-value that is printed with a result."""

import re
from dataclasses import dataclass
from decimal import Decimal

from oddsratio.text.printed_marks import LABEL, Marked

_P = re.compile(
    r"(?<![\w-])(?i:p(?:[ -]?val(?:ue)?)?\s*(?:(?:of|was|is)\s|(?P<sign>[<>≤≥])=?|[=:]|(?<=\s))\s*"
    r"(?:(?P<second_sign>[<>])\s*)?(?P<digits>\d?[.,]\d+|\d(?![\d.,]\d))"
    r"(?:\s*(?:e|[x×*]\s*10\s*\^?)\s*(?P<power>-\d{1,3}))?)"
    r"|(?<![\w.])(?:NS|ns|[nN]\.[sS]\.?)(?! ?\w)"
)
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_STATISTIC = re.compile(
    r"\b(?:z|t|n|df|se|(?:χ|x|chi)-?(?:2|squared?))\s*(?:\(\d+\))?\s*=?\s*-?[\d.,]*\d", re.I
)
# Between a result and a p-value: another figure, another sentence, or a clause with its bracket.
_APART = re.compile(r"\d[.,]\d|\d ?%|\d/\d|\. [A-Z][a-z]|[a-z] [a-z]+(?<!significant) \(")
# Near a p-value, these show that it is from a test of something else.
# One more space stands for the p-value itself, so "adjusted" counts only right before it.
_OTHER_TEST = (
    r"trend|interaction|heterogen|homogen|subgroup|egger|begg|bonferroni|holm|fdr|corrected"
    r"|lemeshow|posterior|goodness|adjusted  "
    r"|inferior|equivalen|(?:one|1).(?:sided|tailed)|\b(?:i|tau|τ)(?:\^?2|.squared)|\bq\b"
)


@dataclass(frozen=True)
class PrintedP:
    """A printed p-value's `text`. `sign` is "=", "<" or ">", and "NS" has no `figure`."""

    text: str
    sign: str
    figure: Decimal | None


def p_value_of(marked: Marked, start: int, end: int) -> PrintedP | None:
    """That of the result between these places, unless it may belong to anything else."""
    text = marked.text.translate(_RAISED)
    for found in _P.finditer(text):
        if found.start() < start:
            # It must open the text or the result's bracket, with no more than the label after it.
            opening = re.split(r"[(\[]", marked.masked[: found.start()])[-1]
            between = marked.masked[found.end() : start]
            if re.search(r"\w", opening + between) or (found.start() > 1 and ")" in between):
                continue
        elif LABEL in marked.masked[end : found.start()] or _APART.search(
            _STATISTIC.sub("", text[end : found.start()])
        ):
            continue
        after = re.split(r"[,;.]", text[found.end() :])[0]
        around = f"{text[min(end, max(start, found.start() - 20)) : found.start()]} {after}"
        if not re.search(_OTHER_TEST, around, re.I):
            return _read(found, marked.text[found.start() : found.end()])
    return None


def _read(found: re.Match[str], text: str) -> PrintedP | None:
    if not found["digits"]:
        return PrintedP(text, ">", None)
    figure = Decimal(f"{found['digits'].replace(',', '.')}e{found['power'] or 0}")
    sign = found["second_sign"] or found["sign"] or "="
    return PrintedP(text, {"≤": "<", "≥": ">"}.get(sign, sign), figure) if figure <= 1 else None
