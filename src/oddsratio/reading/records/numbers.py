"""A line list's column of measurements, read as numbers or cut into bands."""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np
import polars as pl

from oddsratio.core.doubts import Answer, Doubt
from oddsratio.core.dtypes import is_plain
from oddsratio.core.errors import InputError, listed, quoted
from oddsratio.core.messages import Message, Note, Setting
from oddsratio.reading import words
from oddsratio.reading.coding import value_key
from oddsratio.reading.counts import find_marks
from oddsratio.reading.dust import text_without_dust, without_dust
from oddsratio.reading.formats.grid import NUMERIC, ROW
from oddsratio.reading.records.apart import Tails
from oddsratio.reading.records.instructions import Instructions
from oddsratio.reading.row_doubts import doubt_between
from oddsratio.reading.sheet import Sheet
from oddsratio.text.parsing import Marks, read_number


def band_names(bounds: Sequence[float]) -> list[str]:
    """The names of the bands between these bounds. Each includes its lower bound."""
    texts = [f"{bound:.15g}" for bound in bounds]
    between = [f"{low} to <{high}" for low, high in itertools.pairwise(texts)]
    return [f"<{texts[0]}", *between, f"{texts[-1]}+"]


def in_bands(numbers: pl.Series, bounds: Sequence[float]) -> pl.Series:
    places = np.searchsorted(bounds, numbers.fill_null(0).to_numpy(), side="right")
    return pl.Series(numbers.name, band_names(bounds)).gather(places).set(numbers.is_null(), None)


def _numbers_among(texts: Iterable[str]) -> list[float]:
    numeric = [text.replace(",", ".") for text in texts if NUMERIC.fullmatch(text)]
    return pl.Series(numeric, dtype=pl.String).cast(float, strict=False).drop_nulls().to_list()


def value_doubt(
    code: str, column: str, values: Sequence[str], how: str, *, were_missing: bool = False
) -> Doubt:
    """The doubt whether some values of a column mean missing. `how` says how they were taken."""
    given, named = [f"{column.strip()}={value}" for value in values], listed(map(quoted, values))
    ways = [
        ("If missing, ", Answer("Missing", {"missing": given})),
        ("If real, ", Answer("A real value", {"keep": given})),
    ]
    said = f"In {quoted(column)}, {named} {'was' if len(values) == 1 else 'were'} {how}."
    question = f"What is {named} in {quoted(column)}?"
    return doubt_between(code, said, question, *(ways[::-1] if were_missing else ways))


class Numbers:
    """Reads one column batch by batch, and then knows which of its values stand apart."""

    def __init__(self, sheet: Sheet, column: str, told: Instructions) -> None:
        if not is_plain(sheet.head[column].dtype):
            raise InputError(f"{quoted(column)} holds neither text nor numbers.", "cut")
        self.column = column
        marks = find_marks(sheet, [column], told.decimal)
        decimal = marks.decimal or ("," if marks.thousands == "." else ".")
        self._marks = Marks(marks.thousands, decimal, marks.advice)
        self._declared = {value_key(value) for value in told.missing.of(column)}
        labels = sheet.value_labels.get(column, {})
        self.labels = {number: labels[code] for code in labels for number in _numbers_among([code])}
        unknown = [code for code, label in self.labels.items() if self.is_missing(label)]
        self._missing = [*_numbers_among(self._declared), *unknown]
        self._kept = _numbers_among(told.kept.of(column))
        blanks = [value for value in told.blank.only_of(column) if not self.is_missing(value)]
        self._blank = self.number(blanks[-1], Message(Setting("blank"))) if blanks else None
        self._seen_missing, self._tails = set[float](), Tails()

    def is_missing(self, text: str) -> bool:
        return words.is_missing(text) or value_key(text) in self._declared

    def number(self, text: str, name: str) -> float:
        return float(read_number(text_without_dust(text), name, "missing", self._marks))

    def read(self, batch: pl.DataFrame, people: pl.Series | None = None) -> pl.Series:
        """The column's numbers, null where a value is missing. Other text is an error."""
        cells = batch[self.column]
        if cells.dtype.is_numeric():
            numbers = cells.cast(pl.Float64).fill_nan(None)
            numbers = numbers if self._blank is None else numbers.fill_null(self._blank)
        else:
            numbers = self._from_text(cells.cast(pl.String), batch[ROW])
        for index in numbers.is_infinite().arg_true().head(1):
            raise InputError(f"Row {batch[ROW][index]}: {quoted(self.column)} is infinite.", "file")
        values = numbers.to_numpy()
        if (meant := without_dust(values)) is not values:
            numbers = pl.Series(numbers.name, meant, nan_to_null=True)
        if self._missing:
            missing = numbers.is_in(self._missing).fill_null(False)
            self._seen_missing.update(numbers.filter(missing).unique())
            numbers = numbers.set(missing, None)
        self._tails.add(numbers, people)
        return numbers

    def _from_text(self, texts: pl.Series, rows: pl.Series) -> pl.Series:
        plain = texts
        if self._marks.decimal == ",":
            # A point is then for the slow reader to judge.
            plain = texts.str.replace(".", "?", literal=True).str.replace(",", ".", literal=True)
        numbers = plain.cast(pl.Float64, strict=False).fill_nan(None)
        if numbers.null_count() > texts.null_count():
            rest = pl.DataFrame({"text": texts, "row": rows}).filter(numbers.is_null())
            others = rest.drop_nulls().unique("text", keep="first", maintain_order=True)
            read = pl.Series([self._cell(*each) for each in others.iter_rows()], dtype=pl.Float64)
            numbers = numbers.fill_null(texts.replace_strict(others["text"], read, default=None))
        if self._blank is not None:
            numbers = numbers.set(texts.fill_null("").str.strip_chars() == "", self._blank)
        return numbers

    def _cell(self, text: str, row: int) -> float | None:
        if self.is_missing(text):
            return None
        try:
            return self.number(text, f"Row {row}: {quoted(self.column)}")
        except InputError as error:
            said = Message(error.message, " Leave a value out with ", Setting("missing"), ".")
            raise InputError(said, "missing") from None

    def notes(self) -> list[Note]:
        notes, column = [], quoted(self.column)
        if self._seen_missing:
            codes = listed(quoted(f"{code:.15g}") for code in sorted(self._seen_missing))
            notes.append(Note("declared-missing", f"Read as missing in {column}: {codes}."))
        if self._blank is not None:
            said = f"In {column}, an empty cell counts as {self._blank:.15g}."
            notes.append(Note("blank-counted", said))
        return notes

    def label_doubts(self) -> list[Doubt]:
        """About labelled codes at the ends of a measurement, such as "Refused" or "85 or more"."""
        at_ends = (self.labels.keys() & self._tails.people.keys()) - set(self._kept)
        codes = {f"{code:.15g}": self.labels[code] for code in sorted(at_ends)}
        named = listed(f"{code} ({quoted(label)})" for code, label in codes.items())
        how = f"counted as measured, but labelled: {named}"
        return [value_doubt("labelled-code", self.column, list(codes), how)] if codes else []

    def doubts(self) -> list[Doubt]:
        apart = self._tails.standing_apart()
        if not (values := [f"{value:.15g}" for value in apart if value not in self._kept]):
            return []
        rest = sorted(set(self._tails.people) - set(apart))
        # Adding 0 turns -0 into 0.
        least, most = rest[0] + 0, rest[-1] + 0
        how = f"counted as measured, but the rest run from {least:.15g} to {most:.15g}"
        return [value_doubt("missing-code", self.column, values, how)]
