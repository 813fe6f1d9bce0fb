"""Timing, peak memory, and the rows that report them."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("oddsratio"))

# A child inherits its parent's peak memory, so a small process must stand in between.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Row:
    measure: str
    result: str
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        met = {True: "yes", False: "**missed**", None: ""}[self.met]
        return f"| {self.measure} | {self.result} | {self.target} | {met} |"


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


def against(measure: str, ours: Usage, peer: Usage, at_most: float) -> Row:
    ratio = ours.seconds / peer.seconds
    result = f"{ours.seconds:.2f} s against {peer.seconds:.2f} s: {ratio:.2f}"
    return Row(measure, result, f"at most {at_most:g}", ratio <= at_most)


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """Seconds for each, taken in turn so that a slow spell hits all alike, after a warm-up."""
    times = [[timed(work) for work in works] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:], strict=True)]


def usage(command: Sequence[object], env: Mapping[str, str] | None = None) -> Usage:
    launcher = [sys.executable, "-c", _LAUNCHER, *map(str, command)]
    seconds, peak = subprocess.check_output(launcher, env=env).split()
    return Usage(float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024) / 1e6)


def usages(*commands: Sequence[object], rounds: int = 5) -> list[Usage]:
    """Each whole process's median time and peak memory, taken in turn after a warm-up."""
    runs = [[usage(command) for command in commands] for _ in range(rounds + 1)]
    return [
        Usage(
            statistics.median(run.seconds for run in column),
            statistics.median(run.megabytes for run in column),
        )
        for column in zip(*runs[1:], strict=True)
    ]
