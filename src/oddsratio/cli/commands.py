"""The commands, by name."""

from collections.abc import Callable, Sequence

from cyclopts import App, Group, Parameter

from oddsratio import __version__
from oddsratio.cli import counts
from oddsratio.cli.options import OWN

_TYPED = (counts.matched, counts.trend, counts.plan, counts.explain)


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
    app.default(counts.one_table)
    if words[0][:1].isdigit() and not set(words) & set(app.help_flags):
        return app
    for command in _commands_for(words[0]):
        app.command(command)
    return app


def _commands_for(word: str) -> list[Callable[..., int]]:
    """The one that the word names, or else all."""
    if typed := [command for command in _TYPED if command.__name__ == word]:
        return list(typed)
    from oddsratio.analyses.commands import FILE_ANALYSES
    from oddsratio.cli.files import file_command
    from oddsratio.cli.serve import serve

    if word in FILE_ANALYSES:
        return [file_command(FILE_ANALYSES[word])]
    return [*map(file_command, FILE_ANALYSES.values()), *_TYPED, serve]
