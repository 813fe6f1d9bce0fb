"""A reference with one outcome, which blurs every level though the others can be compared."""

from collections.abc import Mapping

from oddsratio.analyses.common import english
from oddsratio.core.errors import quoted
from oddsratio.core.messages import Note, Setting
from oddsratio.reading.records.names import Names

_ENOUGH = 10


def empty_reference(
    names: Names, column: str, reference: str, counts: Mapping[str, tuple[int, int]]
) -> list[Note]:
    """The note, if one is due. `counts` has each level's events and non-events."""
    mixed = {level: min(pair) for level, pair in counts.items() if min(pair)}
    if reference in mixed or len(mixed) < 2:
        return []
    # The first level that has enough of both outcomes, or else the one that has most.
    better = max(mixed, key=lambda level: min(mixed[level], _ENOUGH))
    named = english.marked_topic(names, column)
    said = (
        f"The reference of {named}, {quoted(names.value(column, reference))}, has "
        f"{'only' if counts[reference][0] else 'no'} events, which blurs every comparison with it. "
        "Another reference helps, since the other levels can be compared with each other: "
    )
    return [Note("empty-reference", said, Setting("reference", f"{column}={better}", "give"), ".")]
