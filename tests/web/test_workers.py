"""The limits on the server's work, with jobs whose cost is known."""

import operator
import os
import time
from functools import partial

import anyio
import psutil
import pytest
from fastapi.testclient import TestClient

from oddsratio.web.app import create_app
from oddsratio.web.uploads import UploadRoom
from oddsratio.web.workers import Lane, Unanswered, Workers, WorkLimits

pytestmark = pytest.mark.anyio

SLEEP = partial(time.sleep, 600)
SPIN = partial(sum, range(10**13))


class StayingClient:
    async def receive(self):
        await anyio.sleep_forever()


@pytest.fixture
def anyio_backend():
    return "asyncio"


@pytest.fixture
def limited():
    """Makes workers with these limits, and gives the function that runs a job on them."""
    made = []

    def limited(**limits):
        made.append(workers := Workers(WorkLimits(**limits)))
        return lambda job, lane=Lane.HEAVY: workers.run(job, lane, StayingClient())

    yield limited
    for workers in made:
        workers.stop()


async def test_the_time_limit(limited):
    with pytest.raises(Unanswered, match=r"limit of 0\.5 seconds"):
        await limited(seconds=0.5)(SLEEP)


async def test_the_memory_limit_ends_the_process(limited):
    run = limited(memory_bytes=200_000_000)
    process = await run(os.getpid)
    with pytest.raises(Unanswered, match=r"limit of 0\.2 GB of memory"):
        await run(partial(sorted, range(30_000_000), key=str))
    assert not psutil.pid_exists(process)
    assert await run(partial(abs, -1)) == 1


@pytest.mark.parametrize(
    ("job", "logged"),
    [(partial(operator.getitem, {}, "secret"), "KeyError at"), (os.abort, "end of its process")],
)
async def test_a_crash_costs_one_request_and_quotes_nothing(limited, caplog, job, logged):
    run = limited()
    with pytest.raises(Unanswered) as caught:
        await run(job)
    assert caught.value.status == 500
    assert logged in caplog.text
    assert "secret" not in caplog.text + str(caught.value)
    assert await run(partial(print, "This is no outcome.", flush=True)) is None


async def test_heavy_jobs_wait_for_each_other_and_light_ones_do_not(limited):
    run = limited(heavy_jobs=1, waiting_seconds=0.2)
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(run, SLEEP)
        await anyio.wait_all_tasks_blocked()
        with pytest.raises(Unanswered, match="busy"):
            await run(os.getpid)
        assert await run(partial(abs, -1), Lane.SMALL_COUNTS) == 1
        tasks.cancel_scope.cancel()
    assert await run(partial(abs, -1)) == 1


async def test_jobs_that_only_looked_light_make_way(limited):
    """Of the two that fill the lane, one carries on as heavy and the other waits behind it."""
    # A new worker's start counts as its job's time, so the allowance must be well above that.
    run = limited(heavy_jobs=1, light_seconds=2)
    async with anyio.create_task_group() as tasks:
        for _ in range(2):
            tasks.start_soon(run, SPIN, Lane.SMALL_FILE)
        await anyio.wait_all_tasks_blocked()
        assert await run(partial(abs, -1), Lane.SMALL_FILE) == 1
        tasks.cancel_scope.cancel()


def test_each_route_shows_a_refusal():
    app = create_app()
    app.state.workers = Workers(WorkLimits(seconds=0))
    query = "a=1000000000000&b=999999999999&c=999999999&d=999999999999&method=blaker"
    with TestClient(app) as client:
        page, api = client.get(f"/?{query}"), client.get(f"/api/odds-ratio?{query}")
        upload = client.post("/files/result", files={"file": ("x", b"a,b,c,d\n1,2,3,4\n")})
    assert {page.status_code, api.status_code, upload.status_code} == {422}
    assert 'value="999999999"' in page.text
    for message in (page.text, api.json()["detail"][0]["msg"], upload.json()["message"]):
        assert "longer than the limit of 0 seconds" in message


def test_uploads_that_wait_have_limited_room():
    room = UploadRoom(300_000)
    with room.reserved(300_000):
        with pytest.raises(Unanswered, match="busy"), room.reserved(200_000):
            pass
        with room.reserved(1000):
            pass
    with room.reserved(300_000):
        pass
