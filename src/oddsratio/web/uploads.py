"""Uploaded files. The browser sends the file with each request, and the server keeps nothing."""

import logging

from anyio import to_process
from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from oddsratio.errors import InputError
from oddsratio.reading.formats.source import Limits
from oddsratio.web import file_jobs
from oddsratio.web.rendering import with_controls

MOST_BYTES = 100_000_000
LIMITS = Limits(columns=2000, unpacked_bytes=500_000_000)

router = APIRouter(include_in_schema=False)


class _InMemoryParser(MultiPartParser):
    """Line lists hold patient data, which must not touch the disk."""

    spool_max_size = 2 * MOST_BYTES


def _refusal(message: str, status: int, field: str | None = "file") -> Response:
    return JSONResponse({"message": message, "field": field}, status)


@router.post("/files/{step}")
async def upload(step: str, request: Request) -> Response:
    length = request.headers.get("content-length", "")
    if not length.isdecimal():
        return _refusal("The upload must state its length.", 411)
    # The allowance is for the form's other fields.
    if int(length) > MOST_BYTES + 1_000_000:
        return _refusal(f"The file is larger than the limit of {MOST_BYTES // 10**6} MB.", 413)
    try:
        parser = _InMemoryParser(request.headers, request.stream(), max_files=1, max_fields=5000)
        form = await parser.parse()
    except (MultiPartException, KeyError, ValueError):
        return _refusal("The upload is not a form with one file.", 422)
    try:
        if not isinstance(file := form.get("file"), UploadFile):
            return _refusal("Choose a file first.", 422)
        choices = {
            name: [v for v in form.getlist(name) if isinstance(v, str) and v] for name in form
        }
        # In another process, so that no reader can hold up other requests or bring the server down.
        content, headers = await to_process.run_sync(
            file_jobs.run, step, await file.read(), choices, LIMITS
        )
    except InputError as error:
        return _refusal(with_controls(error), 422, error.field)
    except Exception as error:
        # Only the type: a message or traceback could quote the file.
        logging.getLogger(__name__).error("An upload failed with %s.", type(error).__name__)
        return _refusal("The file could not be processed. It may be damaged or too large.", 500)
    finally:
        await form.close()
    return Response(content, headers=headers)
