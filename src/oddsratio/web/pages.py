"""The routes of the pages."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel

from oddsratio.pages import calculators, rendering
from oddsratio.pages.files import files_page
from oddsratio.web import uploads
from oddsratio.web.answering import answer, lane_of_query, response_of
from oddsratio.web.workers import Dropped, Unanswered


def router_for(queries: dict[str, type[BaseModel]]) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    for command, model in queries.items():
        _add_calculator(router, command, model)
    router.get("/guide")(_guide)
    router.get("/files")(_files)
    return router


def _add_calculator(router: APIRouter, command: str, model: type[BaseModel]) -> None:
    async def show(checked: BaseModel, request: Request) -> Response:
        query = request.query_params.multi_items()
        job = partial(calculators.calculator, command, query)
        if not query:
            return response_of(job())
        try:
            return await answer(request, job, lane_of_query(request))
        except Unanswered as error:
            if isinstance(error, Dropped):
                # Drawing the page would only hold up other requests, or the stop.
                return PlainTextResponse(str(error), error.status)
            refusal = await to_thread.run_sync(calculators.refusal, command, query, error)
            return response_of(replace(refusal, status=error.status))

    show.__annotations__["checked"] = Annotated[model, Query()]
    router.api_route(f"/{rendering.path_of(command)}", methods=["GET", "HEAD"])(show)


def _guide() -> Response:
    return response_of(rendering.guide())


def _files() -> Response:
    return response_of(files_page(uploads.LIMITS, uploads.MOST_BYTES))
