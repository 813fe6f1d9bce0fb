"""The one place where the server's calculations run: in other processes, and within limits."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar, cast

import anyio
from anyio import to_thread
from starlette.requests import Request

from oddsratio.core.errors import InputError
from oddsratio.web.worker import Worker, WorkerError

T = TypeVar("T")

# Messages, with their statuses.
ABANDONED = ("The request was abandoned.", 499)
BUSY = ("The server is busy with other work. Try again in a minute.", 503)
STOPPING = ("The server is stopping.", 503)

_CHECK_SECONDS = 0.02
# Freed memory is seldom given back, so a worker that has grown is replaced.
_MOST_IDLE_BYTES = 500_000_000
_FAILED = "This could not be processed. A file may be damaged, or oddsratio has a fault."
_USE_THE_COMMAND = "The oddsratio command does the same work without this limit."


@dataclass(frozen=True)
class WorkLimits:
    seconds: float = 120
    memory_bytes: int = 2_000_000_000
    waiting_seconds: float = 60
    # After this much processor time, a job that looked light counts as heavy.
    light_seconds: float = 3
    heavy_jobs: int = min(max(os.cpu_count() or 1, 2), 4)


class Lane(Enum):
    """What a job looks like beforehand. Each lane has its own places, so none holds up another."""

    SMALL_COUNTS = auto()
    SMALL_FILE = auto()
    HEAVY = auto()


class Unanswered(InputError):
    """A request that was given up for a reason other than a mistake in it."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class Dropped(Unanswered):
    """One that is not worth a page: nobody waits for it, or the server is stopping."""


class _NoHeavyPlace(Exception):
    """A job has outstayed its light lane, and must wait with the heavy ones."""


@dataclass
class _Place:
    """The lane in which a job holds a place. It may change while the job runs."""

    lane: Lane


class Workers:
    def __init__(self, limits: WorkLimits | None = None) -> None:
        self.limits = limits or WorkLimits()
        self._places = {
            lane: anyio.Semaphore(self.limits.heavy_jobs if lane is Lane.HEAVY else 2)
            for lane in Lane
        }
        # A worker stays in its lane, for it has imported what that lane's jobs need.
        self._idle: dict[Lane, list[Worker]] = {lane: [] for lane in Lane}
        # Started in advance, for the first lane to need another.
        self._spares: list[Worker] = []
        self._requests: set[anyio.CancelScope] = set()
        self._stopped = False

    def start(self) -> None:
        self._stopped = False
        self._spares.append(Worker())

    def stop(self) -> None:
        """Give up every request, which kills the busy workers, and kill the idle ones."""
        self._stopped = True
        for scope in self._requests:
            scope.cancel()
        for workers in (self._spares, *self._idle.values()):
            while workers:
                workers.pop().kill()

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """Around whatever a request waits for, so that it cannot keep the server from stopping."""
        with anyio.CancelScope() as scope:
            self._requests.add(scope)
            if self._stopped:
                scope.cancel()
            try:
                yield
            finally:
                self._requests.discard(scope)
        if scope.cancelled_caught:
            raise Dropped(*STOPPING)

    async def run(self, job: Callable[[], T], lane: Lane, request: Request) -> T:
        """The job's answer, unless the client leaves first. The job must be fit to pickle."""
        outcome: object = Dropped(*ABANDONED)
        with self.until_stopped():
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(_cancel_on_leaving, request, tasks.cancel_scope)
                outcome = await self._in_turn(job, lane)
                if isinstance(outcome, _NoHeavyPlace):
                    outcome = await self._in_turn(job, Lane.HEAVY)
                tasks.cancel_scope.cancel()
        if isinstance(outcome, MemoryError):
            raise Unanswered(f"The computer ran out of memory. {_USE_THE_COMMAND}", 503)
        if isinstance(outcome, WorkerError):
            logging.getLogger(__name__).error("A request failed with %s.", outcome)
            raise Unanswered(_FAILED, 500)
        if isinstance(outcome, InputError):
            raise outcome
        return cast(T, outcome)

    # From here on errors are returned, because a task group would wrap any that were raised.

    async def _in_turn(self, job: Callable[[], object], lane: Lane) -> object:
        with anyio.move_on_after(self.limits.waiting_seconds) as waiting:
            await self._places[lane].acquire()
        if waiting.cancelled_caught:
            return Unanswered(*BUSY)
        place = _Place(lane)
        try:
            return await self._watched(job, self._take_worker(lane), place)
        except OSError as error:
            return WorkerError(f"no process to run in ({error.strerror})")
        finally:
            self._places[place.lane].release()

    async def _watched(self, job: Callable[[], object], worker: Worker, place: _Place) -> Any:
        outcome: object = None
        finished = False

        async def do() -> None:
            nonlocal outcome, finished
            outcome = await to_thread.run_sync(worker.do, job, abandon_on_cancel=True)
            finished = True
            tasks.cancel_scope.cancel()

        try:
            async with anyio.create_task_group() as tasks:
                tasks.start_soon(do)
                outcome = await self._first_breach(worker, place)
                tasks.cancel_scope.cancel()
        finally:
            is_sound = finished and not isinstance(outcome, WorkerError | MemoryError)
            if is_sound and not self._stopped and worker.memory_bytes < _MOST_IDLE_BYTES:
                self._idle[place.lane].append(worker)
            else:
                worker.kill()
        return outcome

    async def _first_breach(self, worker: Worker, place: _Place) -> Exception:
        limits, start, used_before = self.limits, anyio.current_time(), worker.cpu_seconds
        while True:
            await anyio.sleep(_CHECK_SECONDS)
            seconds = anyio.current_time() - start
            if worker.memory_bytes > limits.memory_bytes:
                limit = f"{limits.memory_bytes / 1e9:g} GB of memory"
                return Unanswered(
                    f"This needs more than the limit of {limit}. {_USE_THE_COMMAND}", 422
                )
            if seconds > limits.seconds:
                limit = f"{limits.seconds:g} seconds"
                return Unanswered(
                    f"This takes longer than the limit of {limit}. {_USE_THE_COMMAND}", 422
                )
            used = worker.cpu_seconds - used_before
            if place.lane is not Lane.HEAVY and used > limits.light_seconds:
                try:
                    self._places[Lane.HEAVY].acquire_nowait()
                except anyio.WouldBlock:
                    return _NoHeavyPlace()
                self._places[place.lane].release()
                place.lane = Lane.HEAVY

    def _take_worker(self, lane: Lane) -> Worker:
        for workers in (self._idle[lane], self._spares):
            workers[:] = [worker for worker in workers if worker.alive]
        if self._idle[lane]:
            return self._idle[lane].pop()
        while len(self._spares) < 2:
            self._spares.append(Worker())
        return self._spares.pop(0)


async def _cancel_on_leaving(request: Request, scope: anyio.CancelScope) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
    scope.cancel()
