"""A report as HTML: the templates that the page shares, and a file that stands alone."""

from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined

from oddsratio import rounding
from oddsratio.document import ForestRow
from oddsratio.output.axis import LogAxis, linear_ticks

SHOWN_ROWS = 500


def environment(*loaders: BaseLoader) -> Environment:
    templates = Environment(
        loader=ChoiceLoader([*loaders, PackageLoader(__name__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        # The page puts its controls' names in place of the command's options.
        "with_controls": str,
        "percent": lambda share: f"{100 * share:.2f}%",
        "count": rounding.count,
    }
    templates.globals |= {
        "shown_rows": SHOWN_ROWS,
        "ForestRow": ForestRow,
        "LogAxis": LogAxis,
        "linear_ticks": linear_ticks,
        "kind_of": lambda block: type(block).__name__,
    }
    return templates
