"""What stands around a printed result: its label, its level, and figures that are not its own."""

import re
from dataclasses import dataclass

from oddsratio.text.parsing import plain_characters
from oddsratio.text.printed_steps import find_steps

# Each mark is overwritten with one of these, so that what is left keeps its place.
LABEL, CI, OTHER = "\ue000", "\ue001", "\ue002"

_DOT = r"[\u00b7\u0387\u02d9\u066b\u2022\u2024\u2027\u2219\u22c5\u2e31\u2e33\u30fb\uff65]"
_RAISED_DOT = re.compile(rf"(?<=[\d<=(\[-]){_DOT}(?=\d)")
# Text copied from a PDF may have spaces around it.
_SPACED_DOT = re.compile(rf"(?<=\d) ?{_DOT} ?(?=\d)")
# Epi Info writes an interval as 1.95 < OR < 6.29.
_BETWEEN = re.compile(r"(?<=\d) ?[<≤] ?[OR]R ?[<≤] ?")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_DASH = re.compile(r"[\u2010-\u2015\u301c\ufe58\ufe63~]")

# Each measure's names in any case, and its abbreviations in capitals.
_MEASURES = {
    "log odds ratio": (r"(?:log|ln)[ (_-]?(?:odds(?:[ -]ratio)?|or)\)?|beta|β", ""),
    "odds ratio": (r"odds[ -]?ratios?|relative odds|exp ?\([bβ]\)", r"[PD]?OR|O\.R\.?"),
    "risk ratio": (r"risk[ -]ratios?|relative[ -]risks?", r"RR|R\.R\.?"),
    "prevalence ratio": (r"prevalence[ -]ratios?", "PR"),
    "hazard ratio": (r"hazards?[ -]ratios?", "[sS]?HR"),
    "rate ratio": (r"rate[ -]ratios?", "IRR"),
    "risk difference": (r"risk[ -]differences?|absolute risk reduction", "RD"),
    "mean difference": (r"mean[ -]differences?", "[SW]?MD"),
}
_LETTER = "[A-Za-z]"


def _label_pattern(names: str, short: str) -> re.Pattern[str]:
    forms = [f"(?i:{names})"]
    if short:
        forms.append(rf"(?:[aAcCmu]|[aA]dj\.?)?(?:{short})(?:s|a|c|_?adj|_?MH)?")
        # In lower case, "or" and "hr" are words too.
        forms.append(rf"(?i:^a?(?:{short})(?=\W*\d)|a?(?:{short})(?=\s*=))")
    return re.compile(rf"(?<!{_LETTER})(?:{'|'.join(forms)})(?!{_LETTER})")


_LABELS = {measure: _label_pattern(*forms) for measure, forms in _MEASURES.items()}
_ADJUSTED_LABEL = re.compile(r"[aA](?:dj\.?)?[A-Zor]{2}|[A-Z]+(?:a|_?adj)$")
# An "adjusted p" allows for multiple tests, and says nothing of the odds ratio.
_ADJUSTED = re.compile(
    r"(?<!un)(?<!un-)(?<!non-)(?<!not )(?<!\bp[ ._-])"
    r"\b(?:(?:adjust\w*|adj)\b(?!\.?[ _-]?[pq]\b)|multivaria)",
    re.I,
)
_CRUDE = re.compile(r"\b(?:crude|un-?adjusted|univaria)", re.I)

_PER_CENT = r"\s*(?:%|per ?cent\b)"
_LEVEL = r"[5-9]\d(?:[.,]\d+)?"
_INTERVAL = (
    rf"(?<!{_LETTER})(?:(?:confidence|credible|compatibility|conf\.?)[ -]?"
    r"(?:intervals?|limits?|int\b\.?)|interval\w* de confian\w+|konfidenzintervall"
    rf"|c\.i\.?|cis?|cri|cl|ic|ki|bi|ди|置信区间)(?!{_LETTER})"
)
_USUAL = r"(?:80|90|95|99)"
_LEVELS = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"(?<![\d.])(\d\d?\d?(?:\.\d+)?|{_LEVEL}){_PER_CENT}[ -]*(?:[a-z-]+ ){{0,2}}?{_INTERVAL}",
        rf"{_INTERVAL}[\s(\[_]*(?:(?:à|a|al|de|del|at)\s+)?({_LEVEL}){_PER_CENT}",
        rf"{_INTERVAL}(?:_?0?\.|_)?({_USUAL})(?!\d|[.,]\d|\s*-\s*\d)",
        rf"{_INTERVAL} ({_USUAL})(?=\s*[:=(\[]|,? \d[\d.,]*\s*(?:-|to|,|;)\s*\d)",
        rf"(?:(?<=[,;(\[] )|(?<=[;(\[])|^)({_USUAL})[ -]?{_INTERVAL}",
        rf"(){_INTERVAL}",
    )
]

_FIGURE = r"-?(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:e[+-]?\d+|\s*[x×*]\s*10\S*)?"
_PERCENTAGE = re.compile(rf"(?<![\d.])(\d+(?:[.,]\d+)?){_PER_CENT}", re.I)
_STATISTICS = r"p(?:[ -]?val(?:ue)?)?|n|k|z|t|se|sd|df|nn[th]|(?:i|r|tau|χ|x|chi)[2²]"
_UNITS = r"(?:year|month|week|day|hour|patient|participant|case|control|event|trial)s?|studies|mg"
_OTHERS = re.compile(
    rf"(?<!\w)(?:{_STATISTICS})(?:\s*\([\d\s,n=]+\))?\s*[<>=≤≥:]*\s*{_FIGURE}"
    rf"|[<>≤≥]=?\s*{_FIGURE}|equal to 1\b"
    rf"|\b(?:iqr|range)\W*{_FIGURE}\s*(?:-|to|,)\s*{_FIGURE}"
    r"|(?<![\d.])\d+\s*(?:/|of)\s*\d+(?![.\d])"
    rf"|(?<![\d.,])\d+(?:-\d+)?[ -](?:{_UNITS})\b",
    re.I,
)
# The sign of a figure too small or too large to print: "0.02 (<0.01-0.15)", "25 (3.2 to >999)".
_TINY, _HUGE = r"0?[.,]0+1", r"(?:10{2,}|1,000|9{2,})(?:[.,]\d+)?"
_BOUND = re.compile(
    rf"(?:^|[(\[{LABEL}{CI}])[\s,:=]*<(?= ?{_TINY} ?(?:[(\[,;-]|to\b))"
    rf"|\d ?(?:-|to|,|;) ?>(?= ?{_HUGE} ?(?:[)\],;.]|$))"
)
_PUNCTUATION = re.compile(r"(?:\W|\bat\b)*")


@dataclass(frozen=True)
class Token:
    text: str
    start: int
    end: int
    # A label's measure, a level in per cent, or a step in its usual words.
    meaning: str


@dataclass(frozen=True)
class Marked:
    text: str
    masked: str
    labels: list[Token]
    levels: list[Token]
    percentages: list[Token]
    steps: list[Token]

    def label_of(self, start: int, estimate: int, end: int) -> Token | None:
        """The last label before the estimate, or one that ends the text after the result."""
        for label in reversed(self.labels):
            if start <= label.start < estimate:
                between = self.masked[label.end : estimate]
                # In "RR 2.0; 3.5 (1.9-6.3)" the label has a figure of its own.
                return None if re.match(r"\W*\d*\.\d", between) else label
        for label in self.labels:
            if label.start > estimate and not re.search(r"\d", self.text[max(end, label.end) :]):
                return label
        return None

    def level_of(self, first: int, end: int) -> str:
        """The level of the result from `first` to `end`. A paper often states it only once."""
        if before := [level for level in self.levels if level.start < end]:
            return before[-1].meaning
        if self.levels:
            return self.levels[0].meaning
        # With no word for an interval, a percentage must be the only one, and touch it.
        if len(self.percentages) != 1:
            return ""
        share = self.percentages[0]
        gap = self.text[share.end : first] + self.text[end : share.start]
        if _PUNCTUATION.fullmatch(gap) and re.fullmatch(r"80|9\d(?:[.,]\d+)?", share.meaning):
            return share.meaning
        return ""

    def step_of(self, start: int, end: int) -> str:
        """The words for a step, such as "per year", that stand from `start` to the next result."""
        for step in self.steps:
            if step.start >= start and not re.search(
                rf"[\d{LABEL}]", self.masked[end : step.start]
            ):
                return step.meaning
        return ""

    def sign_at(self, start: int) -> str:
        """The "<" or ">" before the figure that starts here, if there is one."""
        before = self.text[:start].rstrip()
        return before[-1] if before.endswith(("<", ">")) else ""

    def says_adjusted(self, start: int, end: int, label: Token | None) -> bool:
        """Words after the result count only if no other figure is there for them to describe."""
        if label and _ADJUSTED_LABEL.match(label.text):
            return True
        more = re.search(rf"[\d{LABEL}]", self.masked[end:])
        clause = self.text[start : end if more else None]
        return bool(_ADJUSTED.search(clause)) and not _CRUDE.search(clause)


def mark(text: str) -> Marked:
    plain = " ".join(plain_characters(text).translate(_SUBSCRIPTS).split())
    plain = _RAISED_DOT.sub(".", _BETWEEN.sub(" to ", _DASH.sub("-", plain)))
    if not re.search(r"[1-9]\d*\.\d", plain):
        plain = _SPACED_DOT.sub(".", plain)
    masked = plain

    def take(pattern: re.Pattern[str], mask: str, meaning: str = "") -> list[Token]:
        nonlocal masked
        found = [
            Token(match[0], *match.span(), match[1] if pattern.groups else meaning)
            for match in pattern.finditer(masked)
        ]
        masked = pattern.sub(lambda match: mask * len(match[0]), masked)
        return found

    labels = [each for name, pattern in _LABELS.items() for each in take(pattern, LABEL, name)]
    levels = [each for pattern in _LEVELS for each in take(pattern, CI) if each.meaning]
    steps = [Token(masked[at:end], at, end, per) for per, at, end in find_steps(masked, LABEL)]
    for step in steps:
        masked = masked[: step.start] + " " * len(step.text) + masked[step.end :]
    percentages = take(_PERCENTAGE, OTHER)
    masked = _BOUND.sub(lambda match: f"{match[0][:-1]} ", masked)
    take(_OTHERS, OTHER)
    labels.sort(key=lambda each: each.start)
    levels.sort(key=lambda each: each.start)
    return Marked(plain, masked, labels, levels, percentages, steps)
