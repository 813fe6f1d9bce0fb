"""The `oddsratio` command."""

import gc
import os
import sys
from collections.abc import Sequence

from oddsratio.cli import streams
from oddsratio.cli.signals import StopSignals
from oddsratio.core.errors import InputError
from oddsratio.core.messages import CommandVoice, speaking
from oddsratio.output.files import remove_unfinished

_NOT_DONE, _FAULT = 2, 3


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status.

    That is 0 for done, 1 for done with some invalid rows, 2 for bad input or no room, 3 for a fault
    in oddsratio, and 128 plus the number of a signal that stopped it.
    """
    words = list(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:
        _tune_process()
    usual_hook = sys.unraisablehook
    with StopSignals() as signals:
        try:
            with speaking(CommandVoice()):
                status = _run(words or ["--help"])
            if arguments is None:
                # The process ends next, and a last collection would cost a tenth of a second.
                gc.freeze()
            return status
        # A panic in one of the Rust libraries is not an Exception.
        except BaseException as error:
            # A library's half-written file fails once more as it is collected.
            sys.unraisablehook = lambda unraisable: None
            status = signals.status or _explained(error)
    gc.collect()
    remove_unfinished()
    sys.unraisablehook = usual_hook
    return status


def _tune_process() -> None:
    """Only where the process is ours. Together these save a tenth of a large sheet's time."""
    # Importing makes many objects and little garbage.
    gc.set_threshold(250_000)
    # A thread that returns from Polars or a kernel would wait 5 ms for its turn.
    sys.setswitchinterval(0.0002)
    # NumPy's idle threads would spin, on the cores that we need.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")


def _run(words: list[str]) -> int:
    from oddsratio.cli.plain import plain_request

    streams.choose_encodings()
    request = plain_request(words)
    return request() if request else _parse_and_run(words)


def _parse_and_run(words: list[str]) -> int:
    from cyclopts import CycloptsError

    from oddsratio.cli.commands import app_for

    app = app_for(words)
    try:
        command, given, _ = app.parse_args(words, exit_on_error=False, print_error=False)
    except CycloptsError as error:
        raise InputError(str(error)) from None
    if command in (app.help_print, app.version_print):
        with streams.writing_output():
            command(*given.args, **given.kwargs)
        return 0
    return int(command(*given.args, **given.kwargs))


def _explained(error: BaseException) -> int:
    if isinstance(error, KeyboardInterrupt):
        return 130
    if isinstance(error, InputError):
        streams.complain(f"Error: {error}")
        return _NOT_DONE
    # Under a cap on memory, there may be no room for a thread's stack.
    if isinstance(error, MemoryError) or str(error) == "can't start new thread":
        streams.complain("Error: The computer ran out of memory.")
        return _NOT_DONE
    if sys.flags.dev_mode:
        sys.excepthook(type(error), error, error.__traceback__)
    streams.complain(
        f"Error: oddsratio failed unexpectedly, with {type(error).__name__}: {error}. "
        "To see where, set PYTHONDEVMODE=1 and run it again."
    )
    return _FAULT
