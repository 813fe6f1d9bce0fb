"""The application under Uvicorn, as `oddsratio serve` runs it."""

import logging
import socket

import uvicorn

from oddsratio.web.app import create_app


class Server(uvicorn.Server):
    """Stops at once. Uvicorn alone would first wait for every request to be answered."""

    def __init__(self) -> None:
        app = create_app()
        self._workers = app.state.workers
        config = uvicorn.Config(
            app,
            # No access log: a result's URL holds the user's counts and names.
            access_log=False,
            log_level="warning",
            # A second Ctrl+C would interrupt the lifespan, with a traceback.
            lifespan="off",
            # For a client that has stopped reading its answer.
            timeout_graceful_shutdown=1,
        )
        super().__init__(config)

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        self._workers.start()
        await super().startup(sockets)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # A request that is cut off from now on is no error, and needs no traceback.
        logging.getLogger("uvicorn.error").setLevel(logging.CRITICAL)
        self._workers.stop()
        await super().shutdown(sockets)
