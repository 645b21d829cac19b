"""How kernels are compiled, and where the compiled code is kept."""

import getpass
import hashlib
import inspect
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parent
# Not all of fastmath: missing observations are NaN.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
_compiling = threading.RLock()
_locked: set[Path] = set()


def routine(function: Function) -> Function:
    """Compiles a function that only kernels call. It has no memory runtime, so it cannot allocate."""
    options: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls, once for all processes that share a cache folder."""
    compiled = numba.njit(**_OPTIONS)(function)
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    if folder is not None and compiled is not function:
        config: Any = numba.config
        previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            config.CACHE_DIR = previous
        compiled.compile = _one_process_at_a_time(folder)(compiled.compile)
    return cast(Function, compiled)


@cache
def _cache_folder(package: Path) -> Path | None:
    """Returns a writable folder named after a hash of the sources, since numba misses changes in files that a kernel
    calls.
    """
    sources = sorted({*_ROOT.glob("*.py"), *package.glob("*.py")})
    name = "kernels-" + hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    for place in (lambda: Path(os.environ["NUMBA_CACHE_DIR"]), lambda: _ROOT / "__pycache__", _private_temporary):
        try:
            folder = place() / name
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except (KeyError, OSError):
            continue
        return folder
    return None


def _private_temporary() -> Path:
    folder = Path(tempfile.gettempdir()) / f"impact-ops-{getpass.getuser() if os.name == 'nt' else os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    # The cache is code, so nobody else may be able to write it.
    if os.name != "nt" and (folder.lstat().st_uid != os.getuid() or folder.lstat().st_mode & 0o022):
        raise PermissionError(folder)
    return folder


@contextmanager
def _one_process_at_a_time(folder: Path) -> Iterator[None]:
    """Workers that fill a cold cache at once can corrupt it; with the lock, one compiles and the rest load."""
    with _compiling:
        if folder in _locked or sys.platform == "win32":
            yield
            return
        import fcntl

        folder.mkdir(parents=True, exist_ok=True)
        with open(folder / "lock", "a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            _locked.add(folder)
            try:
                yield
            finally:
                _locked.remove(folder)
