"""What every report on a line list says of how it was counted."""

from collections.abc import Sequence

from oddsratio.core import rounding
from oddsratio.core.errors import either, listed, quoted
from oddsratio.reading.records.names import Names


def rows_read(rows: int) -> str:
    return f"{rounding.counted(rows, 'row')} read."


def event_statement(
    names: Names, outcome: str, events: Sequence[str], non_events: Sequence[str]
) -> str:
    """A value that has another name keeps its own too, so that the coding can be checked."""

    def both(level: str) -> str:
        name = names.value(outcome, level)
        return level if name == level else f"{name} ({level})"

    event = either(list(map(both, events)))
    others = listed(map(both, non_events)) or "none"
    return f"Event: {names.column(outcome)} = {event}; non-event: {others}."


def weights_statement(column: str, units: str = "people") -> str:
    return (
        f"The weights in {quoted(column.strip())} are frequencies: each row stands for that many "
        f"{units}. Survey weights would give wrong intervals and p-values."
    )
