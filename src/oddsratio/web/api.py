"""The JSON API: the same JSON as the command's."""

from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict, Field, create_model

from oddsratio.analyses import typed_analyses
from oddsratio.analyses.common.form import form_of
from oddsratio.core.errors import InputError
from oddsratio.pages.calculators import as_json
from oddsratio.web.answering import answer, lane_of_query
from oddsratio.web.workers import Unanswered

Figure = float | Literal["Infinity"] | None


class OddsRatio(BaseModel):
    """Unrounded. Undefined is null, and infinite is the string "Infinity"."""

    estimate: Figure
    lower: Figure
    upper: Figure
    p_value: float
    log10_p: float
    method: str
    level: float
    significant: bool
    notes: list[str]


class Explained(BaseModel):
    """A report, with more keys as its analysis needs."""

    model_config = ConfigDict(extra="allow")

    explanation: list[str]


class OddsRatioReport(Explained):
    odds_ratio: OddsRatio
    sentence: str


class TableReport(OddsRatioReport):
    table: dict[Literal["a", "b", "c", "d"], int]


# By the keys that an analysis promises.
_REPORTS: dict[tuple[str, ...], type[BaseModel]] = {
    (): Explained,
    ("odds_ratio",): OddsRatioReport,
    ("odds_ratio", "table"): TableReport,
}


def query_models() -> dict[str, type[BaseModel]]:
    """Each calculator's parameters, for the schema. All but the flags are text, as typed."""
    types = {"one": str, "several": list[str], "flag": bool}
    models = {}
    for command, kind in typed_analyses().items():
        fields: dict[str, Any] = {
            name: (types[option.takes], Field(option.blank, description=option.plain_help))
            for name, option in form_of(kind).fields.items()
        }
        models[command] = create_model(kind.__name__, **fields)
    return models


def router_for(queries: dict[str, type[BaseModel]]) -> APIRouter:
    router = APIRouter(prefix="/api")
    for command, model in queries.items():
        _add_route(router, command, model)
    return router


def validation_error(error: InputError) -> RequestValidationError:
    """A 422 in the shape of FastAPI's own."""
    where = ["query", error.field] if error.field else ["query"]
    return RequestValidationError([{"loc": where, "msg": str(error), "type": "value_error"}])


def _add_route(router: APIRouter, command: str, model: type[BaseModel]) -> None:
    async def report(checked: BaseModel, request: Request) -> Response:
        job = partial(as_json, command, request.query_params.multi_items())
        try:
            return await answer(request, job, lane_of_query(request))
        except Unanswered as error:
            return JSONResponse({"detail": validation_error(error).errors()}, error.status)
        except InputError as error:
            raise validation_error(error) from None

    report.__annotations__["checked"] = Annotated[model, Query()]
    kind = typed_analyses()[command]
    returned = _REPORTS[kind.promised_keys]
    router.get(f"/{command}", name=command, summary=kind.summary(), response_model=returned)(report)
