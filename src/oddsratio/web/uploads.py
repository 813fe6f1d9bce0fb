"""Uploaded files. The browser sends the file with each request, and the server keeps nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import anyio
from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from oddsratio.core.errors import InputError
from oddsratio.reading.formats.source import Limits
from oddsratio.web import jobs
from oddsratio.web.answering import answer, workers_of
from oddsratio.web.workers import ABANDONED, BUSY, Dropped, Lane, Unanswered

MOST_BYTES = 100_000_000
LIMITS = Limits(columns=2000, unpacked_bytes=500_000_000)

# For the form's other fields.
_ALLOWANCE_BYTES = 1_000_000
_SMALL_BYTES = 100_000
_MOST_HELD_BYTES = 5 * (MOST_BYTES + _ALLOWANCE_BYTES)
_MOST_SILENT_SECONDS = 60

router = APIRouter(include_in_schema=False)


class UploadRoom:
    """Uploads wait in the server's memory, so only so many bytes may wait at once."""

    def __init__(self, most_bytes: int = _MOST_HELD_BYTES) -> None:
        self._free_bytes = most_bytes

    @contextmanager
    def reserved(self, size: int) -> Iterator[None]:
        if size > max(self._free_bytes, _SMALL_BYTES):
            raise Unanswered(*BUSY)
        self._free_bytes -= size
        try:
            yield
        finally:
            self._free_bytes += size


def _refusal(message: str, status: int, field: str | None = "file") -> Response:
    return JSONResponse({"message": message, "field": field}, status)


@router.post("/files/{step}")
async def upload(step: str, request: Request) -> Response:
    length = request.headers.get("content-length", "")
    # A body in chunks could be longer than it says.
    if not length.isdecimal() or "transfer-encoding" in request.headers:
        return _refusal("The upload must state its length.", 411)
    size = int(length)
    if size > MOST_BYTES + _ALLOWANCE_BYTES:
        return _refusal(f"The file is larger than the limit of {MOST_BYTES // 10**6} MB.", 413)
    body: list[bytes] = []
    try:
        with request.app.state.upload_room.reserved(size):
            await _receive(request, body)
            content_type = request.headers.get("content-type", "")
            job = partial(jobs.upload, step, content_type, body, LIMITS)
            return await answer(
                request, job, Lane.HEAVY if size > _SMALL_BYTES else Lane.SMALL_FILE
            )
    except Unanswered as error:
        return _refusal(str(error), error.status)
    except InputError as error:
        return _refusal(str(error), 422, error.field)
    finally:
        # An error's traceback would hold on to the file until the next collection.
        body.clear()


async def _receive(request: Request, body: list[bytes]) -> None:
    more = True
    with workers_of(request).until_stopped():
        while more:
            with anyio.move_on_after(_MOST_SILENT_SECONDS) as silence:
                message = await request.receive()
            if silence.cancelled_caught:
                raise Unanswered("The upload stalled. Send the file again.", 408)
            if message["type"] == "http.disconnect":
                raise Dropped(*ABANDONED)
            body.append(message.get("body", b""))
            more = message.get("more_body", False)
