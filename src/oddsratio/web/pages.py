"""The calculators' pages. Each works without JavaScript, and each result has its own URL."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from oddsratio.errors import InputError, choose
from oddsratio.web import uploads
from oddsratio.web.forms import FORMS, Form
from oddsratio.web.rendering import DOWNLOADS, download, templates

router = APIRouter(include_in_schema=False)


def _page(template: str, **context: object) -> HTMLResponse:
    return HTMLResponse(templates.get_template(f"{template}.html").render(page=template, **context))


def _respond(form: Form, request: Request) -> Response:
    action, format = (request.query_params.get(name) for name in ("action", "download"))
    report, error = None, None
    try:
        if action:
            form = form.edited(action)
            if action == "reset":
                return RedirectResponse(form.path, 303)
            if action in ("calculate", "example") or action.startswith("swap"):
                # The answer's own URL, without the button and the fields left alone.
                query = form.query() or ("level=95" if action == "calculate" else "")
                return RedirectResponse(f"{form.path}?{query}#answer", 303)
        elif request.query_params.keys() & type(form).model_fields:
            report = form.report(full=format in (None, "markdown"))
            if format:
                content, headers = download(report, choose(format, DOWNLOADS, "download"))
                return Response(content, headers=headers)
    except InputError as caught:
        error = caught
    return _page(form.name, form=form, report=report, error=error, action=action)


def _add_route(kind: type[Form]) -> None:
    def show(form: Form, request: Request) -> Response:
        return _respond(form, request)

    show.__annotations__["form"] = Annotated[kind, Query()]
    router.api_route(kind.path, methods=["GET", "HEAD"])(show)


for _kind in FORMS:
    _add_route(_kind)


@router.get("/guide")
def guide() -> Response:
    return _page("guide")


@router.get("/files")
def files() -> Response:
    return _page("files", limits=uploads.LIMITS, most_bytes=uploads.MOST_BYTES)
