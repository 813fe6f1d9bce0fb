"""The parts that every report is made of. Each front end only lays them out."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar, overload

from oddsratio import rounding
from oddsratio.results import Result

T = TypeVar("T")


class Lazy(Sequence[T]):
    """Rows made on demand, so that a million results cost nothing until they are shown."""

    def __init__(self, size: int, make: Callable[[int, int], Iterable[T]]) -> None:
        self._size, self._make = size, make

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[T]:
        return iter(self._make(0, self._size))

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            start, stop, step = index.indices(self._size)
            return list(self._make(start, stop))[::step]
        at = range(self._size)[index]
        return next(iter(self._make(at, at + 1)))


@dataclass(frozen=True)
class Text:
    """A paragraph. A note must not be missed; a quote is ready to paste; an aside is minor."""

    text: str
    tone: Literal["plain", "note", "quote", "aside"] = "plain"


@dataclass(frozen=True)
class Grid:
    """A table whose first column names its rows."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Steps:
    """Numbered working: a title and a calculation for each step."""

    steps: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class ForestRow:
    """One odds ratio. `counts` stand before it and `details` after; an invalid row has none."""

    label: str
    result: Result | None
    counts: Sequence[str] = ()
    details: Sequence[str] = ()
    note: str = ""
    weight: float | None = None
    kind: Literal["plain", "chosen", "pooled", "reference"] = "plain"

    @property
    def interval(self) -> str:
        if self.result is None:
            return "reference" if self.kind == "reference" else "invalid"
        return rounding.ratio_interval(self.result.estimate, self.result.lower, self.result.upper)


@dataclass(frozen=True)
class Forest:
    """Odds ratios side by side: a table in text, with a plot wherever one can be drawn."""

    label_title: str
    rows: Sequence[ForestRow]
    level: float
    count_titles: Sequence[str] = ()
    detail_titles: Sequence[str] = ()
    # What a reader of the plot alone must know: the method, the event and the direction.
    caption: str = ""

    @property
    def interval_title(self) -> str:
        return f"Odds ratio ({rounding.level(self.level)} CI)"

    def abridged(self, size: int) -> "Forest":
        """The first rows, and any summary at the foot."""
        ending = list(self.rows[max(size, len(self.rows) - 2) :])
        summary = ending if any(row.kind == "pooled" for row in ending) else []
        return replace(self, rows=[*self.rows[:size], *summary])

    def marker_sizes(self) -> list[float]:
        """From 0 to 1 across, with areas in proportion to the weights where there are any."""
        weights = [row.weight for row in self.rows]
        heaviest = max((weight for weight in weights if weight), default=1)
        return [0.5 if w is None else max(0.22, math.sqrt(w / heaviest)) for w in weights]

    def tabulate(self) -> tuple[Grid, list[str]]:
        """The rows as text, and the footnotes that their labels point to."""
        numbers: dict[str, int] = {}
        rows = []
        for row in self.rows:
            mark = f" [{numbers.setdefault(row.note, len(numbers) + 1)}]" if row.note else ""
            counts = row.counts or [""] * len(self.count_titles)
            details = row.details or [""] * len(self.detail_titles)
            rows.append((row.label + mark, *counts, row.interval, *details))
        header = (self.label_title, *self.count_titles, self.interval_title, *self.detail_titles)
        return Grid(header, rows), [f"[{number}] {note}" for note, number in numbers.items()]


@dataclass(frozen=True)
class Curve:
    """A quantity against sample size, with the planned point marked."""

    x_title: str
    y_title: str
    points: Sequence[tuple[float, float]]
    marked: tuple[float, float]
    marked_label: str

    @property
    def top(self) -> float:
        return 1.05 * max(1, *(y for _, y in self.points))

    @property
    def rising(self) -> bool:
        return self.points[-1][1] >= self.points[0][1]


Block = Text | Grid | Steps | Forest | Curve


@dataclass(frozen=True)
class Section:
    """`folded` sections start closed on the page."""

    title: str
    blocks: Sequence[Block]
    folded: bool = False


@dataclass(frozen=True)
class Headline:
    """The answer: what it is, its value, its interval, and the method and p-value."""

    name: str
    value: str
    interval: str = ""
    detail: str = ""
    verdict: str = ""

    def __str__(self) -> str:
        return f"{self.name}: {self.value}" + (f" ({self.interval})" if self.interval else "")


def notes(texts: Iterable[str]) -> list[Block]:
    return [Text(text, "note") for text in texts]


def paragraphs(texts: Iterable[str]) -> list[Block]:
    return [Text(text) for text in texts]
