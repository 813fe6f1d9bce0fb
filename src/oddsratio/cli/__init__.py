"""The `oddsratio` command."""

import os
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

from oddsratio import __version__
from oddsratio.analyses.commands import FILE_ANALYSES
from oddsratio.cli import counts
from oddsratio.cli.console import complain
from oddsratio.cli.files import file_command
from oddsratio.cli.serve import serve
from oddsratio.errors import InputError

app = App(
    name="oddsratio",
    version=__version__,
    usage="Usage: oddsratio A B C D [OPTIONS]\n       oddsratio COMMAND [OPTIONS]",
    help_format="plaintext",
    default_parameter=Parameter(negative=(), show_default=False),
    result_action="return_value",
)
app.default(counts.one_table)
for kind in FILE_ANALYSES.values():
    app.command(file_command(kind))
for command in (serve, counts.matched, counts.trend, counts.plan):
    app.command(command)


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status: 0 done, 1 done but some rows were invalid, 2 bad input and nothing done."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        return app(words or ["--help"], exit_on_error=False, print_error=False) or 0
    except (InputError, CycloptsError) as error:
        complain(f"Error: {error}")
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Keep Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
