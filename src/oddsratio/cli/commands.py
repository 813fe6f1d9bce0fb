"""The commands, by name."""

from cyclopts import App, Parameter

from oddsratio import __version__
from oddsratio.analyses.commands import FILE_ANALYSES
from oddsratio.cli import counts
from oddsratio.cli.files import file_command
from oddsratio.cli.serve import serve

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
