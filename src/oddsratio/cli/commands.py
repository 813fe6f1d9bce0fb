"""The commands, by name."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from cyclopts import App, Group, Parameter

from oddsratio import __version__
from oddsratio.analyses import ANALYSES, DEFAULT, is_subcommand
from oddsratio.analyses.common.declaration import TypedAnalysis
from oddsratio.cli.options import OWN, READING, argument, described, flags
from oddsratio.cli.typed import flagged, run_typed

if TYPE_CHECKING:
    from oddsratio.analyses.common.from_file import FileAnalysis

_FILE = "Text, a workbook, Parquet or a statistics package's file; - is standard input."


def app_for(words: Sequence[str]) -> App:
    """With only the commands that these words could need, so that typed counts start quickly."""
    app = App(
        name="oddsratio",
        version=__version__,
        usage="Usage: oddsratio A B C D [OPTIONS]\n       oddsratio COMMAND [OPTIONS]",
        help_format="plaintext",
        default_parameter=Parameter(negative=(), show_default=False),
        group_arguments=Group("Arguments", sort_key=-1),
        group_parameters=OWN,
        group_commands=Group("Commands", sort_key=-2),
        result_action="return_value",
    )
    app.default(_command(DEFAULT))
    if words[0][:1].isdigit() and not set(words) & set(app.help_flags):
        return app
    for command in _commands_for(words[0]):
        app.command(command)
    return app


def _commands_for(word: str) -> list[Callable[..., int]]:
    """The one that the word names, or else all."""
    if is_subcommand(word):
        return [_command(word)]
    from oddsratio.cli.serve import serve

    return [*(_command(name) for name in ANALYSES if is_subcommand(name)), serve]


def _command(name: str) -> Callable[..., int]:
    listed = ANALYSES[name]
    return _file_command(listed.load()) if listed.reads_file else _typed_command(listed.load())


def _typed_command(kind: type[TypedAnalysis]) -> Callable[..., int]:
    def command(*words: str, **given: Any) -> int:
        return run_typed(kind, words, given)

    if not (words := kind.command_words):
        return described(command, kind, flags(flagged(kind)))
    parameters = [argument(words.name, words.help, several=True), *flags(flagged(kind))]
    return described(command, kind, parameters, words.remark)


def _file_command(kind: "type[FileAnalysis]") -> Callable[..., int]:
    from oddsratio.cli.files import run_file
    from oddsratio.reading.formats.options import Reading

    def command(file: str, /, **given: Any) -> int:
        return run_file(kind, file, given)

    reading = Reading.declared()
    apart = {*reading, *kind.plots}
    own = {name: option for name, option in kind.declared().items() if name not in apart}
    parameters = [argument("file", _FILE), *flags(own), *flags(reading, READING)]
    return described(command, kind, parameters)
