"""Compiled code on disk is used while it is intact, and rebuilt when it is not."""

import os
import subprocess
import sys

CODE = """
from oddsratio.stats.compiled import compiled_kernel
from oddsratio.stats.methods import METHODS
kernel = compiled_kernel(METHODS["woolf"].kernel)
print(kernel(60, 40, 30, 70, 0.05, 1.96)[0], "compiled" if kernel.stats.cache_misses else "loaded")
"""


def zero_the_middle(content):
    """Still a sound pickle, so that only the machine code is wrong."""
    return content[:500] + bytes(1000) + content[1500:]


def test_a_damaged_cache_is_rebuilt(tmp_path):
    def answer():
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", CODE], env=env, text=True).strip()

    assert answer() == "3.5 compiled"
    for pattern, damage in (("*.nbi", lambda content: content[:40]), ("*.nbc", zero_the_middle)):
        [path] = tmp_path.rglob(pattern)
        path.write_bytes(damage(path.read_bytes()))
        assert answer() == "3.5 compiled"
    assert answer() == "3.5 loaded"


def test_cached_code_runs_without_setting_up_the_compiler():
    code = """
import sys, oddsratio
from oddsratio.stats.methods import METHODS
for method in METHODS:
    print(oddsratio.odds_ratios([7, 0], [27, 5], [1, 3], [33, 9], method=method).upper.tolist())
print("scipy.linalg" in sys.modules)
"""
    first, second = (
        subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
        for _ in range(2)
    )
    assert second == [*first[:-1], "False"]
