"""Running an analysis whose numbers are on the command line."""

import re
from collections.abc import Sequence
from typing import Any

from oddsratio.analyses.common.declaration import TypedAnalysis
from oddsratio.cli.destination import Destination
from oddsratio.cli.saving import Saving
from oddsratio.core.errors import InputError, quoted
from oddsratio.core.options import Option


def flagged(kind: type[TypedAnalysis]) -> dict[str, Option]:
    """The options that the command takes by a flag."""
    bare = kind.positional() if kind.command_words else []
    return {name: option for name, option in kind.arguments().items() if name not in bare}


def run_typed(kind: type[TypedAnalysis], words: Sequence[str], flags: dict[str, Any]) -> int:
    """`words` are those without a flag. Returns the exit status."""
    destination = Destination(Saving.among(flags))
    if kind.command_words:
        _refuse_options(words)
        flags = flags | dict(zip(kind.positional(), kind.command_words.read(words), strict=True))
    return destination.deliver(kind.typed(flags).report())


def _refuse_options(words: Sequence[str]) -> None:
    """Counts may start with a hyphen, so an unknown option arrives among them."""
    for word in words:
        if re.match(r"--|-(?!inf)[a-zA-Z]", word):
            raise InputError(f"Unknown option {quoted(word)}. See oddsratio --help.")
