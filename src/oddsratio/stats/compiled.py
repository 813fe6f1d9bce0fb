"""The kernels, compiled by Numba and cached on disk."""

import contextlib
import hashlib
import math
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from oddsratio.stats.kernels.hypergeometric import log_probability
from oddsratio.stats.kernels.numerics import Interval
from oddsratio.stats.kernels.settle import settle
from oddsratio.stats.methods import Kernel, Method

Floats = NDArray[np.float64]
# Fills out[:, start:start + len(a)] with the five figures of each table.
Loop = Callable[[Floats, Floats, Floats, Floats, float, float, Floats, int], None]

_registered: set[object] = set()
_compiling = threading.Lock()


def _register(function: Any) -> None:
    """Let Numba call `function` and every plain function that it calls."""
    if function in _registered:
        return
    _registered.add(function)
    # Calls would take a tenth of the time. This one is long, and its copies slow to compile.
    inline = function is not log_probability
    register_jitable(error_model="numpy", forceinline=inline)(function)
    for name in function.__code__.co_names:
        if isinstance(callee := function.__globals__.get(name), FunctionType):
            _register(callee)


@cache
def _fingerprint() -> str:
    here = Path(__file__).parent
    sources = [here / "methods.py", *sorted(here.glob("kernels/*.py"))]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


def _compile(function: Any, signature: tuple[Any, ...], kernel: Kernel, *helpers: object) -> Any:
    # Numba names its cache files after the function and watches only this file. With the kernel
    # and a hash of all kernels in the name, no method can load stale code or another's.
    function.__qualname__ = f"{function.__name__}_{kernel.__name__}_{_fingerprint()}"
    with _compiling:
        for callee in (kernel, *helpers):
            _register(callee)
        options = {"nogil": True, "error_model": "numpy"}
        try:
            return _cached(function, signature, options)
        except (RuntimeError, OSError):
            # Neither the install nor the user's cache folder can be written.
            return numba.njit(signature, **options)(function)


def _cached(function: Any, signature: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """Numba runs whatever its cache holds, so each file there must match a checksum of ours."""
    compiled = numba.njit(cache=True, **options)(function)
    folder, pattern = Path(compiled.stats.cache_path), f"*.{function.__qualname__}-*.nb[ic]"
    for path in folder.glob(pattern):
        if not _is_intact(path):
            path.unlink(missing_ok=True)
    if not _loaded_quickly(compiled, function, signature):
        compiled.compile(signature)
    compiled.disable_compile()
    if compiled.stats.cache_misses:
        for path in folder.glob(pattern):
            with contextlib.suppress(OSError):
                _checksum_file(path).write_bytes(_checksum(path))
    return compiled


def _loaded_quickly(compiled: Any, function: Any, signature: tuple[Any, ...]) -> bool:
    """Numba sets up its whole compiler before it looks in its cache, which takes half a second.

    Cached code needs only the runtime. This leans on internals, and gives way if they change.
    """
    try:
        from numba.core.caching import FunctionCache
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.runtime import rtsys

        with global_compiler_lock:
            rtsys.initialize(compiled.targetctx)
            without_compiler = compiled.targetctx.subtarget(refresh=lambda: None)
            if loaded := FunctionCache(function).load_overload(signature, without_compiler):
                compiled.add_overload(loaded)
    except (ImportError, AttributeError, NameError, TypeError):
        return False
    return bool(compiled.signatures)


def _checksum(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def _checksum_file(path: Path) -> Path:
    return path.with_name(f"{path.name}.sum")


def _is_intact(path: Path) -> bool:
    try:
        return _checksum_file(path).read_bytes() == _checksum(path)
    except OSError:
        return False


@cache
def compiled_loop(method: Method) -> Loop:
    kernel, tail = method.kernel, method.tail

    def loop(
        a: Floats, b: Floats, c: Floats, d: Floats, alpha: float, z: float, out: Floats, start: int
    ) -> None:
        stop = start + len(a)
        estimate, lower, upper = out[0, start:stop], out[1, start:stop], out[2, start:stop]
        p, log_p = out[3, start:stop], out[4, start:stop]
        # Three short loops let the processor overlap neighbouring tables; one long one does not.
        for i in range(len(a)):
            if not (a[i] + b[i] > 0.0 and c[i] + d[i] > 0.0):
                values = (math.nan, math.nan, math.nan, math.nan)
            elif a[i] + c[i] == 0.0 or b[i] + d[i] == 0.0:
                values = (math.nan, 0.0, math.inf, 0.0)
            else:
                values = kernel(a[i], b[i], c[i], d[i], alpha, z)
            estimate[i], lower[i], upper[i], log_p[i] = values
        for i in range(len(a)):
            log_p[i] = tail(log_p[i])
        for i in range(len(a)):
            figures = settle((estimate[i], lower[i], upper[i], log_p[i]), alpha)
            _, lower[i], upper[i], p[i], log_p[i] = figures

    column = numba.types.Array(numba.float64, 1, "C", readonly=True)
    signature = (*[column] * 4, numba.float64, numba.float64, numba.float64[:, ::1], numba.int64)
    return cast(Loop, _compile(loop, signature, kernel, tail, settle))


@cache
def compiled_kernel(kernel: Kernel) -> Kernel:
    def single(a: float, b: float, c: float, d: float, alpha: float, z: float) -> Interval:
        return kernel(a, b, c, d, alpha, z)

    return cast(Kernel, _compile(single, (numba.float64,) * 6, kernel))
