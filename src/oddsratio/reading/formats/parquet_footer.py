"""How large a Parquet file is once unpacked. Its footer says, but Polars does not pass that on."""

import io
from typing import Any

# The numbers of fields in parquet.thrift.
_ROW_GROUPS, _COLUMNS, _METADATA, _VALUES, _UNPACKED = 4, 1, 3, 5, 6
_SCHEMA, _WIDTH, _CHILDREN = 2, 2, 5
# The types of Thrift's compact protocol.
_TRUE, _FALSE, _BYTE, _DOUBLE, _BINARY, _LIST, _SET, _STRUCT = 1, 2, 3, 7, 8, 9, 10, 12


def unpacked_bytes(content: bytes) -> int:
    """Counts values too, since a list of any length may pack into a few bytes."""
    length = int.from_bytes(content[-8:-4], "little")
    footer = _struct(io.BytesIO(content[-8 - length : -8]))
    widths = [
        max(8, leaf.get(_WIDTH, 0)) for leaf in footer[_SCHEMA][1:] if not leaf.get(_CHILDREN)
    ]
    return sum(
        max(chunk[_METADATA][_UNPACKED], width * chunk[_METADATA][_VALUES])
        for group in footer[_ROW_GROUPS]
        for chunk, width in zip(group[_COLUMNS], widths, strict=False)
    )


def _struct(data: io.BytesIO) -> dict[int, Any]:
    fields, number = {}, 0
    while header := data.read(1)[0]:
        step, kind = divmod(header, 16)
        number = number + step if step else _signed(data)
        fields[number] = kind == _TRUE if kind in (_TRUE, _FALSE) else _value(data, kind)
    return fields


def _value(data: io.BytesIO, kind: int) -> Any:
    if kind == _STRUCT:
        return _struct(data)
    if kind in (_LIST, _SET):
        size, inner = divmod(data.read(1)[0], 16)
        return [_value(data, inner) for _ in range(_unsigned(data) if size == 15 else size)]
    if kind in (_BINARY, _DOUBLE):
        return data.read(8 if kind == _DOUBLE else _unsigned(data))
    return data.read(1)[0] if kind <= _BYTE else _signed(data)


def _unsigned(data: io.BytesIO) -> int:
    value = shift = 0
    while (byte := data.read(1)[0]) >= 128:
        value, shift = value | (byte - 128) << shift, shift + 7
    return value | byte << shift


def _signed(data: io.BytesIO) -> int:
    half, is_negative = divmod(_unsigned(data), 2)
    return -half - 1 if is_negative else half
