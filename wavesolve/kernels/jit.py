"""Compilation, and a cache that is safe to reuse.

numba's own cache sits beside the source, which fails on a read-only install, and it misses a
change in a callee that lives in another file. So the cache goes in a folder of the user's, named
for the contents of the kernel's file and of those that it imports.
"""

import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Every fast-math licence except those that assume no NaN and no infinity: depth may be infinite.
_FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}


def _cache_roots() -> list[Path]:
    chosen = os.environ.get("WAVESOLVE_CACHE_DIR")
    usual = [os.environ.get(name) for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA")]
    usual.append(os.path.expanduser("~/.cache"))
    roots = [Path(chosen)] if chosen else []
    return roots + [Path(root, "wavesolve") for root in usual if root and os.path.isabs(root)]


def _private_temporary() -> Path:
    """A folder under the temporary one that no other user can plant compiled code in."""
    user = os.getuid() if hasattr(os, "getuid") else 0
    root = Path(tempfile.gettempdir(), f"wavesolve-{user}")
    root.mkdir(mode=0o700, exist_ok=True)
    status = root.lstat()
    if os.name == "posix" and (status.st_uid != user or status.st_mode & 0o077):
        raise PermissionError(root)
    return root


def _sources(module: str) -> bytes:
    """The text of a kernel module and of those that it imports."""
    text = Path(__file__).with_name(f"{module}.py").read_bytes()
    imported = re.findall(rb"^from wavesolve\.kernels(?:\.| import )(\w+)", text, re.MULTILINE)
    return text + b"".join(_sources(name.decode()) for name in imported)


@cache
def cache_folder(module: str = "jit") -> Path | None:
    """Where a kernel module's compiled code and tables are kept, or None if nowhere can be written."""
    digest = hashlib.sha256(f"{numba.__version__} {np.__version__}".encode() + _sources(module))
    for root in [*_cache_roots(), None]:
        try:
            folder = (root or _private_temporary()) / digest.hexdigest()[:16]
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def kernel(function: Function) -> Function:
    """Compile on first use, without the interpreter lock, and cache the result."""
    compiled = numba.njit(function, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    folder = cache_folder(function.__module__.rpartition(".")[2])
    if folder and not numba.config.DISABLE_JIT:
        users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = users_own
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """A helper of kernels, compiled into its callers so that their loops can be vectorised."""
    return cast(Function, numba.njit(function, forceinline=True, fastmath=_FAST_MATH, error_model="numpy"))


def bare(function: Function) -> Function:
    """An `inline` helper that makes no array and that only kernels call, and so compiles sooner."""
    plain = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(function, forceinline=True, fastmath=_FAST_MATH, error_model="numpy", **plain))


@cache
def _announce() -> None:
    later = "later runs skip this" if cache_folder() else "set WAVESOLVE_CACHE_DIR to keep them"
    print(f"wavesolve: first run, compiling kernels; {later}.", file=sys.stderr, flush=True)


class _CompileNotice(event.Listener):
    def on_start(self, started: Any) -> None:
        if str(started.data["dispatcher"].py_func.__module__).startswith("wavesolve."):
            _announce()

    def on_end(self, ended: Any) -> None:
        """Nothing needs saying at the end."""


event.register("numba:compile", _CompileNotice())
