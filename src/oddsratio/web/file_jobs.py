"""What the page asks of an uploaded file: a preview, a result or a download."""

import io
from typing import Any

from oddsratio.analyses.commands import FILE_ANALYSES
from oddsratio.errors import InputError, choose
from oddsratio.options import Options
from oddsratio.parsing import read_list
from oddsratio.reading.formats.options import Reading
from oddsratio.reading.formats.source import Limits, Source
from oddsratio.web.rendering import DOWNLOADS, download, templates

# Each field's values, as the form sent them.
Choices = dict[str, list[str]]

# The page takes several of these in one box.
_TYPED_AS_LISTS = ("non_event", "missing")


def run(
    step: str, content: bytes, choices: Choices, limits: Limits
) -> tuple[bytes, dict[str, str]]:
    step = choose(step, ("preview", "result", *DOWNLOADS), "step")
    reading = Reading.typed(_given(Reading, choices))
    source = Source(io.BytesIO(content), reading, limits)
    if step == "preview":
        from oddsratio.reading.preview import preview

        template = templates.get_template("file_choices.html")
        html = template.render(file=preview(source), **vars(reading))
    else:
        kind = FILE_ANALYSES.get("".join(choices.get("kind", [])[:1]), FILE_ANALYSES["tables"])
        report = kind.typed(_given(kind, choices) | _count_columns(choices)).report(source)
        if step != "result":
            return download(report, step)
        html = templates.get_template("file_result.html").render(report=report)
    return html.encode(errors="replace"), {"Content-Type": "text/html; charset=utf-8"}


def _given(group: type[Options], choices: Choices) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for name, option in group.declared().items():
        if not option.label or not (values := choices.get(name)):
            continue
        if name in _TYPED_AS_LISTS:
            given[name] = read_list(values[0])
        elif option.takes == "flag":
            given[name] = True
        else:
            given[name] = values if option.takes == "several" else values[0]
    return given


def _count_columns(choices: Choices) -> dict[str, Any]:
    """The page's four lists hold either the cells, or the events and totals."""
    picked = choices.get("columns", [])
    if 0 < len(picked) < 4:
        raise InputError("Choose all four columns.", "columns")
    if picked and choices.get("layout") == ["totals"]:
        return {"columns": None, "events": picked[::2], "totals": picked[1::2]}
    return {"columns": picked or None}
