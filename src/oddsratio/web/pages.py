"""The calculators' pages. Each works without JavaScript, and each result has its own URL."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import PlainTextResponse

from oddsratio.web import jobs, uploads
from oddsratio.web.answering import answer, lane_of_query, response_of
from oddsratio.web.form import Form
from oddsratio.web.forms import FORMS
from oddsratio.web.workers import ABANDONED, STOPPING, Unanswered

router = APIRouter(include_in_schema=False)


def _add_route(kind: type[Form]) -> None:
    async def show(form: Form, request: Request) -> Response:
        job = partial(jobs.calculator, form, dict(request.query_params))
        if not request.query_params:
            return response_of(job())
        try:
            return await answer(request, job, lane_of_query(request))
        except Unanswered as error:
            if (str(error), error.status) in (ABANDONED, STOPPING):
                # Drawing the page would only hold up other requests, or the stop.
                return PlainTextResponse(str(error), error.status)
            refusal = await to_thread.run_sync(jobs.form_page, form, None, error)
            return response_of(replace(refusal, status=error.status))

    show.__annotations__["form"] = Annotated[kind, Query()]
    router.api_route(kind.path, methods=["GET", "HEAD"])(show)


for _kind in FORMS:
    _add_route(_kind)


@router.get("/guide")
def guide() -> Response:
    return response_of(jobs.page("guide"))


@router.get("/files")
def files() -> Response:
    return response_of(jobs.page("files", limits=uploads.LIMITS, most_bytes=uploads.MOST_BYTES))
