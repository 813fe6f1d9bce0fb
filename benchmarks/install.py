"""The first start: from a fresh copy to the page's first answer, with nothing cached."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import httpx

from benchmarks.measuring import Row

ROOT = Path(__file__).parent.parent
_SERVE = "--port 0 --no-browser"
_MAKE = f'make run PYTHON="{sys.executable}" ARGS="{_SERVE}"'
_PIP = (
    f'"{sys.executable}" -m venv .venv && .venv/bin/python -m pip install --quiet . '
    f"&& .venv/bin/oddsratio serve {_SERVE}"
)


def run() -> Iterator[Row]:
    make, pip = _seconds_to_first_answer(_MAKE), _seconds_to_first_answer(_PIP)
    yield Row(
        "`make run` against `pip install .`, to the first answer",
        f"{make:.0f} s against {pip:.0f} s: {make / pip:.2f}",
        "at most 0.33",
        make / pip <= 1 / 3,
    )


def _seconds_to_first_answer(command: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "oddsratio")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        empty_caches = {"PIP_CACHE_DIR": f"{folder}/pip", "UV_CACHE_DIR": f"{folder}/uv"}
        start = time.perf_counter()
        with subprocess.Popen(
            command,
            shell=True,
            cwd=copy,
            env=os.environ | empty_caches | {"PYTHONPATH": ""},
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            for line in process.stdout:
                if address := re.search(r"oddsratio is at (\S+)", line):
                    break
            else:
                raise RuntimeError(f"The server did not start: {command}")
            try:
                url = f"{address[1]}?a=60&b=40&c=30&d=70"
                httpx.get(url, timeout=120, trust_env=False).raise_for_status()
                return time.perf_counter() - start
            finally:
                os.killpg(process.pid, signal.SIGINT)
