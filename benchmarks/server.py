"""The server under a bounded load from this computer, beside a bare Uvicorn that does no work."""

import re
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection

import httpx
import psutil

from benchmarks.measuring import COMMAND, Row, timed

_HOST = "127.0.0.1"
_API = "/api/odds-ratio?a=60&b=40&c=30&d=70"
_PAGE = "/?a=60&b=40&c=30&d=70"
_HEAVY = "/strata?method=exact" + "".join(
    f"&a={3 * 10**7 + n}&b=3e7&c=3e7&d=3e7" for n in range(100)
)
_REQUESTS, _CLIENTS, _HEAVY_CLIENTS = 200, 8, 8

_BARE = f"""
import socket, fastapi, uvicorn
app = fastapi.FastAPI()
app.get("/{{path:path}}")(lambda path: {{}})
listener = socket.socket(proto=socket.IPPROTO_TCP)
listener.bind(("{_HOST}", 0))
listener.listen()
print(f"http://{_HOST}:{{listener.getsockname()[1]}}/", flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])
"""


def run() -> Iterator[Row]:
    with _served([sys.executable, "-c", _BARE]) as (_, port):
        bare = _median_seconds(port, _API)
    with _served([COMMAND, "serve", "--port", "0", "--no-browser"]) as (process, port):
        idle = _median_seconds(port, _API)
        yield _ratio("One table from the API, against a route that does nothing", idle, bare, 10)
        kept, fresh = (_median_seconds(port, _PAGE, keep_alive=keep) for keep in (True, False))
        yield _ratio("A result's page, kept alive against a new connection", kept, fresh, 1.2)
        yield _throughput(port)
        preview = _preview_seconds(port)
        with _heavy_requests(port):
            busy = f"beside {_HEAVY_CLIENTS} heavy requests, against alone"
            yield _ratio(f"One table {busy}", _median_seconds(port, _API), idle, 5)
            yield _ratio(f"A small file's preview {busy}", _preview_seconds(port), preview, 5)
        yield _use_after_leaving(process)
        with _heavy_requests(port):
            process.terminate()
            seconds = timed(lambda: process.wait(30))
        yield Row("A busy server's stop on SIGTERM", f"{seconds:.2f} s", "2 s", seconds <= 2)


@contextmanager
def _served(command: Sequence[str]) -> Iterator[tuple[subprocess.Popen, int]]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, int(re.search(r":(\d+)/", process.stdout.readline())[1])
        finally:
            process.terminate()


def _ratio(measure: str, ours: float, peer: float, at_most: float) -> Row:
    result = f"{1000 * ours:.1f} ms against {1000 * peer:.1f} ms: {ours / peer:.2f}"
    return Row(measure, result, f"at most {at_most:g}", ours / peer <= at_most)


def _latencies(port: int, path: str, keep_alive: bool = True) -> list[float]:
    connection = HTTPConnection(_HOST, port, timeout=30)

    def ask() -> None:
        connection.request("GET", path)
        response = connection.getresponse()
        response.read()
        if response.status != 200:
            raise RuntimeError(f"{path} gave status {response.status}.")
        if not keep_alive:
            connection.close()

    seconds = [timed(ask) for _ in range(_REQUESTS)]
    connection.close()
    return seconds


def _median_seconds(port: int, path: str, keep_alive: bool = True) -> float:
    return statistics.median(_latencies(port, path, keep_alive))


def _preview_seconds(port: int) -> float:
    url, files = f"http://{_HOST}:{port}/files/preview", {"file": b"a,b,c,d\n" + b"6,4,3,7\n" * 3}
    with httpx.Client(timeout=30, trust_env=False) as client:
        return statistics.median(
            timed(lambda: client.post(url, files=files).raise_for_status()) for _ in range(11)
        )


def _throughput(port: int) -> Row:
    start = time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as clients:
        each = clients.map(_latencies, [port] * _CLIENTS, [_API] * _CLIENTS)
        seconds = [latency for latencies in each for latency in latencies]
    rate = len(seconds) / (time.perf_counter() - start)
    slow = statistics.quantiles(seconds, n=100)[-1]
    return Row(
        f"{len(seconds):,} API requests from {_CLIENTS} clients at once",
        f"{rate:.0f} a second; 99% within {1000 * slow:.0f} ms",
    )


@contextmanager
def _heavy_requests(port: int) -> Iterator[None]:
    """Requests that take many seconds each, abandoned when the block ends."""
    with ExitStack() as connections:
        for _ in range(_HEAVY_CLIENTS):
            connection = connections.enter_context(socket.create_connection((_HOST, port), 30))
            connection.sendall(f"GET {_HEAVY} HTTP/1.1\r\nHost: {_HOST}\r\n\r\n".encode())
        time.sleep(3)
        yield


def _use_after_leaving(process: subprocess.Popen) -> Row:
    time.sleep(2)
    server = psutil.Process(process.pid)
    everyone = [server, *server.children()]

    def used() -> float:
        return sum(sum(each.cpu_times()[:2]) for each in everyone)

    before = used()
    time.sleep(1)
    cores = used() - before
    return Row("Cores in use 2 s after their clients left", f"{cores:.2f}", "0.1", cores <= 0.1)
