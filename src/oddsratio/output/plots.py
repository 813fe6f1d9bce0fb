"""Forest plots and planning curves as SVG, PNG or PDF."""

import textwrap
import threading
import warnings
from collections.abc import Sequence
from functools import cache
from typing import BinaryIO

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.textpath import text_to_path
from matplotlib.ticker import StrMethodFormatter

from oddsratio.document import Curve, Forest
from oddsratio.errors import InputError
from oddsratio.output.axis import LogAxis
from oddsratio.output.terminal import printable

MAX_ROWS = 300

# Lengths are in points.
_FONT, _LINE, _PADDING, _GAP, _MARGIN, _PLOT_WIDTH = 9, 11, 6, 14, 12, 190
_INK, _MUTED, _MARKER = "#111111", "#555555", "#858585"
_OTHER_SCRIPTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic"),
    *("Hiragino Sans", "PingFang SC", "Nirmala UI", "Noto Sans Devanagari", "Arial Unicode MS"),
)
# Matplotlib's settings are global, and the server draws on several threads.
_drawing = threading.Lock()


@cache
def _fonts() -> list[str]:
    installed = set(fontManager.get_font_names())
    return ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed), "sans-serif"]


def draw(figure: Forest | Curve, file: BinaryIO, format: str) -> None:
    with _drawing, matplotlib.rc_context(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        matplotlib.rcdefaults()
        # Text stays text: editable in SVG, embedded as TrueType in PDF, never read as TeX.
        matplotlib.rc("svg", fonttype="none")
        matplotlib.rc("pdf", fonttype=42)
        matplotlib.rc("text", parse_math=False, color=_INK)
        matplotlib.rc("font", size=_FONT, family=_fonts())
        drawn = _forest(figure) if isinstance(figure, Forest) else _curve(figure)
        dpi = min(300, 30_000 // drawn.get_figheight())
        drawn.savefig(file, format=format, dpi=dpi, facecolor="white")
    if format != "svg" and any("missing from font" in str(w.message) for w in caught):
        raise InputError(
            "A label has characters that no installed font can draw. Save the plot as SVG, which "
            "leaves fonts to the viewer.",
            "plot",
        )


def _width(text: str, bold: bool) -> float:
    font = FontProperties(weight="bold" if bold else "normal")
    sizes = (
        text_to_path.get_text_width_height_descent(line, font, False) for line in text.split("\n")
    )
    return max(float(size[0]) for size in sizes)


def _wrapped(text: str, width: int, most_lines: int) -> str:
    lines = textwrap.wrap(printable(text), width)
    if len(lines) > most_lines:
        # The end is kept: it holds the year, or a footnote's mark.
        lines = [*lines[: most_lines - 2], f"{lines[most_lines - 2]} …", lines[-1]]
    return "\n".join(lines)


def _forest(forest: Forest) -> Figure:
    if len(forest.rows) > MAX_ROWS:
        raise InputError(
            f"A forest plot holds at most {MAX_ROWS} rows, and this one would have "
            f"{len(forest.rows):,}. Plot a selection of them.",
            "plot",
        )
    rows, (grid, footnotes) = list(forest.rows), forest.tabulate()
    cells = [[_wrapped(title, 22, 3) for title in grid.header]]
    cells += [[_wrapped(label, 38, 4), *rest] for label, *rest in grid.rows]
    bold = [True, *(row.kind in ("pooled", "chosen") for row in rows)]
    widths = [max(map(_width, column, bold)) for column in zip(*cells, strict=True)]
    plot_column = 1 + len(forest.count_titles)
    widths.insert(plot_column, _PLOT_WIDTH)
    lefts = [_MARGIN + sum(widths[:index]) + _GAP * index for index in range(len(widths))]
    width = lefts[-1] + widths[-1] + _MARGIN
    heights = [_PADDING + _LINE * max(cell.count("\n") + 1 for cell in row) for row in cells]
    middles = [_MARGIN + sum(heights[:index]) + size / 2 for index, size in enumerate(heights)]
    top, bottom = _MARGIN + heights[0], _MARGIN + sum(heights) + _PADDING
    per_line = int((width - 2 * _MARGIN) / 4.3)
    legend = "\n".join(_wrapped(note, per_line, 6) for note in (forest.caption, *footnotes) if note)
    height = bottom + 42 + 9.5 * (legend.count("\n") + 1) + _MARGIN

    figure = Figure(figsize=(width / 72, height / 72))
    page = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    page.set_axis_off()
    rights = [left + size for left, size in zip(lefts, widths, strict=True)]
    del rights[plot_column]
    for (label, *rest), y, strong in zip(cells, middles, bold, strict=True):
        weight = "bold" if strong else "normal"
        page.text(_MARGIN, y, label, va="center", weight=weight)
        for text, right in zip(rest, rights[1:], strict=True):
            page.text(right, y, text, ha="right", va="center", weight=weight)
    page.plot([_MARGIN, width - _MARGIN], [top, top], color=_INK, linewidth=0.8)
    page.text(_MARGIN, bottom + 42, legend, va="top", size=7.5, color=_MUTED)
    box = (
        lefts[plot_column] / width,
        1 - bottom / height,
        _PLOT_WIDTH / width,
        (bottom - top) / height,
    )
    _intervals(figure.add_axes(box, ylim=(bottom, top)), forest, middles[1:])
    return figure


def _intervals(axes: Axes, forest: Forest, heights: Sequence[float]) -> None:
    axis = LogAxis.covering(forest.rows)
    ticks = axis.ticks(6)
    axes.set(xlim=(0, 1), yticks=[], xlabel="Odds ratio (log scale)", facecolor="none")
    axes.set_xticks([axis.position(x) for x, _ in ticks], [label for _, label in ticks], size=8)
    axes.spines[["left", "right", "top"]].set_visible(False)
    axes.axvline(axis.position(1), color=_MUTED, linewidth=0.7)
    for row, y, size in zip(forest.rows, heights, forest.marker_sizes(), strict=True):
        if row.kind == "reference":
            axes.plot(axis.position(1), y, "s", color=_INK, markerfacecolor="white", markersize=5)
        if not (result := row.result) or not result.defined:
            continue
        left, centre, right = axis.span(result)
        if row.kind == "pooled" and left > 0 and right < 1:
            axes.fill(
                [left, centre, right, centre], [y, y - 5, y, y + 5], color=_INK, linewidth=0.6
            )
            axes.axvline(centre, color=_MUTED, linewidth=0.6, linestyle=":")
            continue
        axes.plot([left, right], [y, y], color=_INK, linewidth=1, solid_capstyle="butt")
        for end, edge, arrow in ((left, 0, "<"), (right, 1, ">")):
            if end == edge:
                axes.plot(end, y, arrow, color=_INK, markersize=4.5, clip_on=False)
        if 0 < centre < 1:
            # Grey and beneath, so that a heavy square cannot hide its own short interval.
            axes.plot(centre, y, "s", color=_MARKER, markersize=11 * size, mew=0, zorder=1)


def _curve(curve: Curve) -> Figure:
    figure = Figure(figsize=(5.5, 3.6), layout="constrained")
    axes = figure.add_subplot(xlabel=curve.x_title, ylabel=curve.y_title)
    axes.plot([x for x, _ in curve.points], [y for _, y in curve.points], color=_INK)
    axes.plot(*curve.marked, "o", color=_INK)
    offset = (8, -14 if curve.rising else 8)
    axes.annotate(curve.marked_label, curve.marked, offset, textcoords="offset points")
    axes.set_xlim(left=0)
    axes.set_ylim(0, curve.top)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.12g}"))
    axes.grid(color="#e4e4e4", linewidth=0.6)
    axes.spines[["right", "top"]].set_visible(False)
    return figure
