"""What every analysis of a file has in common."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import BinaryIO, ClassVar, Protocol

from oddsratio.options import Confidence, Reading
from oddsratio.output.report import Report
from oddsratio.reading.formats.source import Source


class Writable(Protocol):
    """A report, or results that are computed while they are written and only then know the rest."""

    @property
    def warnings(self) -> Sequence[str]: ...
    @property
    def invalid_rows(self) -> int: ...
    def write(self, file: BinaryIO, format: str) -> None: ...


@dataclass(frozen=True, kw_only=True)
class FileAnalysis(Confidence, Reading):
    """A subclass declares its options, and its docstring is the command's help.

    Declaring must load nothing heavy, so `analyse` imports the module that does the work.
    """

    command: ClassVar[str]

    def analyse(self, source: Source) -> Report:
        raise NotImplementedError

    def report(self, origin: object) -> Report:
        source = Source.of(origin, self)
        return replace(self.analyse(source), input_path=source.path)

    def results(self, origin: object, formats: Collection[str]) -> Writable:
        """The cheapest thing that can be written once in each of these formats."""
        return self.report(origin)
