"""A sequence that is not held in memory."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar, overload

T = TypeVar("T")


class Lazy(Sequence[T]):
    """Rows made on demand, so that a million results cost nothing until they are shown."""

    def __init__(self, size: int, make: Callable[[int, int], Iterable[T]]) -> None:
        self._size, self._make = size, make

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[T]:
        return iter(self._make(0, self._size))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"({''.join(f'{each!r}, ' for each in self[:3])}{'...' * (len(self) > 3)})"

    def __reduce__(self) -> tuple[Any, ...]:
        """What makes the rows cannot be pickled, but they can."""
        return tuple, (list(self),)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            places = range(self._size)[index]
            first, last = sorted((places[0], places[-1])) if places else (0, -1)
            return list(self._make(first, last + 1))[:: places.step]
        at = range(self._size)[index]
        return next(iter(self._make(at, at + 1)))
