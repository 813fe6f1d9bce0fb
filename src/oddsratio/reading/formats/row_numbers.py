"""Rows as a user names them: 3,7-9 or hidden."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Setting
from oddsratio.core.options import several

HIDDEN = "hidden"
_SPAN = re.compile(r"(\d{1,12})(?:[-–:](\d{1,12}))?")


@dataclass(frozen=True)
class RowNumbers:
    spans: tuple[range, ...] = ()
    hidden: bool = False

    def __contains__(self, row: int) -> bool:
        return any(row in span for span in self.spans)

    def __bool__(self) -> bool:
        return bool(self.spans) or self.hidden

    @classmethod
    def read(cls, given: object, field: str) -> "RowNumbers":
        text = re.sub(r"\s*([-–:])\s*", r"\1", ",".join(map(str, several(given))).casefold())
        parts = re.findall(r"[^\s,;]+", text)
        spans = tuple(_span(part, field) for part in parts if part != HIDDEN)
        return cls(spans, HIDDEN in parts)


def _span(text: str, field: str) -> range:
    match = _SPAN.fullmatch(text)
    if match and 1 <= int(match[1]) <= int(match[2] or match[1]):
        return range(int(match[1]), int(match[2] or match[1]) + 1)
    said = f" takes row numbers from 1, such as 3,7-9, or the word {HIDDEN}; not {quoted(text)}."
    raise InputError(Message(Setting(field), said), field)


def listed_rows(rows: Sequence[int]) -> str:
    """Each row, for a sentence: "rows 3, 7 and 8"."""
    return f"{'row' if len(rows) == 1 else 'rows'} {listed(rows)}"


def written(rows: Iterable[int], most: int = 8) -> str:
    """Rows in ascending order, for a sentence: "row 3", "rows 3, 7-9"."""
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        elif len(runs) == most:
            return f"{_runs(runs)} and more"
        else:
            runs.append([row, row])
    return _runs(runs)


def _runs(runs: list[list[int]]) -> str:
    texts = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
    return f"{'row' if runs[0][0] == runs[-1][1] else 'rows'} {', '.join(texts)}"
