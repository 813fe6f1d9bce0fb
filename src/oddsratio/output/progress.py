"""How far a slow output has come, for whoever is watching."""

from collections.abc import Callable
from contextvars import ContextVar

watcher: ContextVar[Callable[[float | None], None] | None] = ContextVar("watcher", default=None)


def written(share: float | None) -> None:
    """Tell of the share written so far, or with None, of work whose length is not known."""
    if tell := watcher.get():
        tell(share)
