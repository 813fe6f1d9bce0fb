"""Reports as HTML and as downloads."""

import io
import re
from collections.abc import Sequence

from jinja2 import PackageLoader

from oddsratio import rounding
from oddsratio.analyses.commands import FILE_ANALYSES
from oddsratio.errors import InputError
from oddsratio.labels import DESIGNS, Labels
from oddsratio.options import flag_of
from oddsratio.output.files import EXTENSIONS
from oddsratio.output.html import environment
from oddsratio.output.report import Report
from oddsratio.stats.matched import PAIR_NAMES
from oddsratio.stats.methods import ADJUSTMENTS, METHODS, PAIRED_METHODS, POOLED_METHODS
from oddsratio.table import read_table

# Each format's label and media type.
DOWNLOADS = {
    "csv": ("CSV", "text/csv; charset=utf-8"),
    "xlsx": ("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "json": ("JSON", "application/json"),
    "markdown": ("Markdown", "text/markdown; charset=utf-8"),
    "svg": ("Plot SVG", "image/svg+xml"),
    "png": ("Plot PNG", "image/png"),
    "pdf": ("Plot PDF", "application/pdf"),
}

# Messages name the command's options; the page has controls for them.
CONTROLS = {
    flag_of(name).removeprefix("--"): option.label
    for kind in FILE_ANALYSES.values()
    for name, option in kind.declared().items()
    if option.label
}
_OPTION = re.compile(rf"(?<= )--({'|'.join(CONTROLS)})\b")


def with_controls(text: object) -> str:
    return _OPTION.sub(lambda match: f"“{CONTROLS[match[1]]}”", str(text))


def _total(typed: Sequence[object], cells: Sequence[int]) -> str:
    """The sum of some of a grid's cells; blank until all four can be read."""
    try:
        table = read_table(typed)
    except InputError:
        return ""
    return rounding.count(sum(table.as_given[cell] for cell in cells))


templates = environment(PackageLoader("oddsratio.web"))
templates.filters["with_controls"] = with_controls
templates.globals |= {
    "adjustments": ADJUSTMENTS,
    "controls": CONTROLS,
    "designs": DESIGNS,
    "downloads": DOWNLOADS,
    "methods": {name: method.title for name, method in METHODS.items()},
    "paired_methods": PAIRED_METHODS,
    "pooled_methods": POOLED_METHODS,
    "default_names": {
        labels.design: {"rows": labels.rows, "columns": labels.columns}
        for labels in (Labels(design=design) for design in DESIGNS)
    },
    "pair_names": PAIR_NAMES,
    "total": _total,
}


def download(report: Report, format: str) -> tuple[bytes, dict[str, str]]:
    """The file's content and headers."""
    report.write(content := io.BytesIO(), format)
    name = f"oddsratio.{EXTENSIONS.get(format, format)}"
    headers = {
        "Content-Type": DOWNLOADS[format][1],
        "Content-Disposition": f'attachment; filename="{name}"',
    }
    return content.getvalue(), headers
