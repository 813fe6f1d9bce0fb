"""Being told to stop: leave no half-written file behind, and do not take long about it."""

import os
import signal
import socket
import sys
import threading
from contextlib import ExitStack, suppress
from typing import Self

from oddsratio.output.files import remove_unfinished

_ENDING = [getattr(signal, n) for n in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, n)]
_GRACE_SECONDS = 2
_SHOW_CURSOR = b"\x1b[?25h\n"


class StopSignals:
    """Within this, SIGTERM and its like unwind the program as Ctrl+C does.

    Python handles a signal only between two of its own steps, and a compiled loop can be one long
    step. So a thread hears of the signal too, and ends the process if it has not unwound in time.
    """

    def __init__(self) -> None:
        # The exit status that a signal calls for, once one has come.
        self.status = 0
        self._undo = ExitStack()
        self._unwound = threading.Event()

    def __enter__(self) -> Self:
        if threading.current_thread() is not threading.main_thread():
            return self
        for number in _ENDING:
            # Under nohup, for one, a signal is meant to be ignored.
            if signal.getsignal(number) == signal.SIG_DFL:
                self._undo.callback(signal.signal, number, signal.signal(number, self._unwind))
        heard, told = socket.socketpair()
        told.setblocking(False)
        self._undo.enter_context(told)
        self._undo.callback(signal.set_wakeup_fd, signal.set_wakeup_fd(told.fileno()))
        threading.Thread(target=self._end_if_stuck, args=[heard], daemon=True).start()
        return self

    def __exit__(self, *details: object) -> None:
        self._unwound.set()
        self._undo.close()

    def _unwind(self, number: int, frame: object) -> None:
        # A second signal must not interrupt the clean-up after the first.
        if not self.status:
            self.status = 128 + number
            raise KeyboardInterrupt

    def _end_if_stuck(self, heard: socket.socket) -> None:
        with heard, suppress(OSError):
            while number := heard.recv(1):
                is_stop = number[0] in (signal.SIGINT, *_ENDING)
                if is_stop and not self._unwound.wait(_GRACE_SECONDS):
                    _end_now(128 + number[0])


def _end_now(status: int) -> None:
    try:
        remove_unfinished()
        if sys.stderr.isatty():
            os.write(sys.stderr.fileno(), _SHOW_CURSOR)
    finally:
        os._exit(status)
