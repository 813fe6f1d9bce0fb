"""The command on long and on wide CSV files: time, and memory at ten times the rows."""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.measuring import COMMAND, Row, Usage, against, usages
from benchmarks.workloads import random_tables

_MILLION = 10**6
# The allocator's peak varies by a few percent between identical runs.
_NOISE = 1.05
# The quickest of several plain ways to get these counts from Polars.
_POLARS = """
import sys, polars as pl
print(pl.scan_csv(sys.argv[1]).group_by("ill").agg(pl.len(), (pl.all() == 1).sum()).collect())
"""
# It reads the file, and writes as many columns of the same kinds.
_POLARS_COPY = """
import sys, polars as pl
tables = pl.read_csv(sys.argv[1])
a, b, c, d = (pl.col(name) + 0.5 for name in "abcd")
ratio = a * d / (b * c)
tables.with_columns(
    odds_ratio=ratio, lower=ratio / 3, upper=ratio * 3, p_value=a / (a + d), log10_p=ratio.log10(),
    method=pl.lit("exact"), level=pl.lit(0.95), notes=pl.lit(None, pl.String),
).write_csv(sys.argv[2])
"""


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _records(Path(folder, "records.csv"))
    with tempfile.TemporaryDirectory() as folder:
        yield from _tables(Path(folder, "tables.csv"), Path(folder, "results.csv"))
    with tempfile.TemporaryDirectory() as folder:
        yield from _as_text(Path(folder))
        yield from _wide(Path(folder))


def _write(frame: pl.DataFrame, path: Path, times: int) -> None:
    with path.open("wb") as file:
        for index in range(times):
            frame.write_csv(file, include_header=index == 0)


def _records(path: Path) -> Iterator[Row]:
    columns = ["ill", *(f"food{i}" for i in range(10))]
    people = pl.DataFrame(np.random.default_rng(1).integers(0, 2, (_MILLION, 11)), columns)
    _write(people, path, 10)
    command = [COMMAND, "records", path, "--outcome", "ill", "--format", "csv"]
    ours, polars = usages(command, [sys.executable, "-c", _POLARS, path])
    measure = "`records`, 10 million rows and 10 exposures, against a Polars group-by"
    yield against(measure, ours, polars, at_most=3)
    _write(people, path, 100)
    yield from _memory(ours, command)


def _tables(path: Path, output: Path) -> Iterator[Row]:
    tables = pl.DataFrame(random_tables("small", _MILLION).T, list("abcd")).with_row_index("id")
    _write(tables, path, 1)
    command = [COMMAND, "tables", path, "--method", "exact", "-o", output]
    ours, polars = usages(command, [sys.executable, "-c", _POLARS_COPY, path, output])
    measure = "`tables --method exact`, 1 million small tables, CSV to CSV, against a Polars copy"
    yield against(measure, ours, polars, at_most=3)
    _write(tables, path, 10)
    yield from _memory(ours, command)


def _as_text(folder: Path) -> Iterator[Row]:
    tables = pl.DataFrame(random_tables("small", 100_000).T, list("abcd")).with_row_index("id")
    tables.write_csv(path := folder / "tables.csv")
    outputs = (folder / f"results.{ending}" for ending in ("csv", "txt", "md"))
    csv, text, markdown = usages(
        *([COMMAND, "tables", path, "-o", name] for name in outputs), rounds=3
    )
    yield against("100,000 tables as text, against CSV", text, csv, at_most=4)
    yield against("The same as Markdown", markdown, csv, at_most=4)


def _wide(folder: Path) -> Iterator[Row]:
    def command(name: str, first: list[str], rows: int, columns: int) -> list[object]:
        header = [*first, *(f"x{index}" for index in range(len(first), columns))]
        cells = np.random.default_rng(1).integers(1 if rows == 1 else 0, 2, (rows, columns))
        pl.DataFrame(cells, header, orient="row").write_csv(path := folder / f"{name}{columns}.csv")
        return [COMMAND, name, path, "--format", "csv"]

    lists = ([*command("records", ["ill"], 60, n), "--outcome", "ill"] for n in (2000, 200))
    wide, narrow = usages(*lists, rounds=3)
    yield against("`records`, 60 rows of 2,000 columns, against 200", wide, narrow, at_most=6)
    yield Row("Its peak memory", f"{wide.megabytes:.0f} MB", "under 500 MB", wide.megabytes < 500)
    wide, narrow = usages(
        *(command("tables", list("abcd"), 1, n) for n in (16_384, 2048)), rounds=3
    )
    yield against("`tables`, one row of 16,384 columns, against 2,048", wide, narrow, at_most=8)


def _memory(base: Usage, command: Sequence[object]) -> Iterator[Row]:
    yield Row("Its peak memory", f"{base.megabytes:.0f} MB", "under 1 GB", base.megabytes < 1000)
    [larger] = usages(command, rounds=1)
    yield Row(
        "At ten times the rows",
        f"{larger.megabytes:.0f} MB, in {larger.seconds:.0f} s",
        "no higher (within 5%)",
        larger.megabytes <= _NOISE * base.megabytes,
    )
