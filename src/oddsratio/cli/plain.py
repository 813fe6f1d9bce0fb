"""Requests so plain that they need no parser, which takes as long to load as all the rest."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from oddsratio.analyses import ANALYSES, DEFAULT, is_subcommand
from oddsratio.cli.saving import Saving
from oddsratio.cli.typed import flagged, run_typed
from oddsratio.core.options import Option
from oddsratio.core.shell import flag_of


def plain_request(words: Sequence[str]) -> Callable[[], int] | None:
    """What runs these words. None leaves them to the parser, which also explains any fault."""
    if words[0][:1].isdigit():
        name, rest = DEFAULT, words
    elif is_subcommand(words[0]):
        name, rest = words[0], words[1:]
    else:
        return None
    kind, reads_file = ANALYSES[name].load(), ANALYSES[name].reads_file
    options = (kind.declared() if reads_file else flagged(kind)) | Saving.declared()
    if (found := _bare_and_flagged(rest, options)) is None:
        return None
    bare, given = found
    if given.get("format", "text") not in options["format"].choices:
        return None
    given |= {each: Path(given[each]) for each in ("plot", "output", *kind.plots) if each in given}
    if reads_file:
        from oddsratio.cli.files import run_file

        return partial(run_file, kind, bare[0], given) if len(bare) == 1 else None
    return partial(run_typed, kind, bare, given) if kind.command_words or not bare else None


def _bare_and_flagged(
    words: Sequence[str], options: Mapping[str, Option]
) -> tuple[list[str], dict[str, Any]] | None:
    """None unless each hyphen starts a known flag, and each flag has what it takes."""
    names = {flag_of(option.typed_as or name): name for name, option in options.items()}
    names |= {alias: name for name, option in options.items() for alias in option.aliases}
    bare, given, remaining = [], dict[str, Any](), iter(words)
    for word in remaining:
        if not word.startswith("-"):
            bare.append(word)
            continue
        name = names.get(word)
        if name is None or (name in given and options[name].takes != "several"):
            return None
        if options[name].takes == "flag":
            given[name] = True
            continue
        value = next(remaining, "")
        if not value or value.startswith("-"):
            return None
        given[name] = [*given.get(name, ()), value] if options[name].takes == "several" else value
    is_complete = all(name in given for name, option in options.items() if option.required)
    return (bare, given) if is_complete else None
