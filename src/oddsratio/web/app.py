"""The web application."""

from collections.abc import Awaitable, Callable

from fastapi import FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles

from oddsratio import __version__
from oddsratio.web import api, pages, uploads

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
        "object-src 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


def create_app() -> FastAPI:
    # FastAPI's own documentation pages load scripts from another host.
    app = FastAPI(title="oddsratio", version=__version__, docs_url=None, redoc_url=None)
    for router in (pages.router, api.router, uploads.router):
        app.include_router(router)
    app.mount(
        "/static",
        StaticFiles(packages=[("oddsratio.web", "static"), ("oddsratio.output.html", "static")]),
    )

    @app.middleware("http")
    async def add_headers(
        request: Request, call_next: Callable[[Request], Awaitable[Response]]
    ) -> Response:
        response = await call_next(request)
        response.headers.update(_HEADERS)
        response.headers["Cache-Control"] = "no-store" if request.method == "POST" else "no-cache"
        return response

    return app
