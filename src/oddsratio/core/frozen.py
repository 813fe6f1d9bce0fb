"""Results that cannot be changed through the mappings and arrays that they hold."""

from typing import Any, NoReturn


class _ReadOnly(dict[Any, Any]):
    """Unlike a `MappingProxyType`, it can be pickled, copied and written as JSON."""

    def _refuse(self, *given: object, **named: object) -> NoReturn:
        raise TypeError("A result cannot be changed. Make a copy with dict().")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return _ReadOnly, (dict(self),)


def _read_only(values: dict[Any, Any]) -> _ReadOnly:
    return _ReadOnly({k: _read_only(v) if type(v) is dict else v for k, v in values.items()})


class Frozen:
    """For a frozen dataclass that has such fields."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if type(value) is dict:
                object.__setattr__(self, name, _read_only(value))
            elif hasattr(value, "setflags"):
                value.setflags(write=False)
