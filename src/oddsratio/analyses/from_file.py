"""What every analysis of a file has in common."""

import re
import shlex
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import BinaryIO, ClassVar, Protocol

from oddsratio.doubts import refuse_doubts
from oddsratio.options import Confidence
from oddsratio.output.report import Report
from oddsratio.reading.formats.options import Reading
from oddsratio.reading.formats.source import Source


class Writable(Protocol):
    """A report, or results that are computed while they are written and only then know the rest."""

    @property
    def warnings(self) -> Sequence[str]: ...
    @property
    def doubts(self) -> Sequence[str]: ...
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
        made = self.analyse(source)
        if self.strict:
            refuse_doubts(made.questions)
        return replace(made, input_path=source.path, command=self._command_line(source))

    def _command_line(self, source: Source) -> str:
        """A frame has no name that a command could use."""
        if not (name := source.name or str(source.path or "")):
            return ""
        if name.startswith("-") and name != "-":
            name = f"./{name}"
        return " ".join(map(_shell_word, ["oddsratio", self.command, name, *self.words()]))

    def results(self, origin: object, formats: Collection[str]) -> Writable:
        """The cheapest thing that can be written once in each of these formats."""
        return self.report(origin)


def _shell_word(word: str) -> str:
    """Double quotes wherever they will do, because they work on Windows too."""
    if re.fullmatch(r"[\w./:=+-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!]|\\(\\|$)', word) else f'"{word}"'
