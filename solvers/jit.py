"""How kernels are compiled, and where the compiled code is kept."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core.caching import UserProvidedCacheLocator

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^from (solvers[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is kept on disk."""
    return _cached(function, nogil=True)


def lean_kernel(function: Function) -> Function:
    """A kernel that makes no arrays. Without reference counts, a hot loop runs twice as fast."""
    return _cached(function, nogil=True, _nrt=False)


def inline(function: Function) -> Function:
    """Compile a function that makes no arrays into each kernel that calls it."""
    return _compiled(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)


def subroutine(function: Function) -> Function:
    """Compile a function that makes no arrays, and that only kernels call."""
    return _compiled(function, _nrt=False, no_cpython_wrapper=True)


def _compiled(function: Function, **options: bool) -> Function:
    njit: Any = numba.njit  # its annotations leave out some of the options
    compiler = njit(error_model="numpy", no_cfunc_wrapper=True, **options)
    return cast(Function, compiler(function))


def _cached(function: Function, **options: bool) -> Function:
    """Numba misses a change to a callee in another file, so the folder's name covers those."""
    digest = hashlib.sha256()
    for module in sorted(_kernel_modules(function.__module__)):
        digest.update(_source(module).encode())
    config: Any = numba.config
    usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR = str(_cache_root() / digest.hexdigest()[:16])
    config.CACHE_LOCATOR_CLASSES = f"{__name__}.{_AnyInstallLocator.__name__}"
    try:
        return _compiled(function, cache=True, **options)
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual


class _AnyInstallLocator(UserProvidedCacheLocator):
    """Leaves the install's path out of the folder's name, so the same sources compile once."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return Path(py_file).parent.name


@cache
def _kernel_modules(module: str) -> frozenset[str]:
    """A module, and the compiled modules that it imports, directly or through each other."""
    found = {module, __name__}
    for package, names in _IMPORT.findall(_source(module)):
        for name in (package, *(f"{package}.{word}" for word in re.findall(r"\w+", names))):
            is_compiled = name.startswith("solvers.kernels.") or __name__ in _source(name)
            if is_compiled and name != module:
                found |= _kernel_modules(name)
    return frozenset(found)


@cache
def _source(module: str) -> str:
    path = _ROOT.joinpath(*module.split("."))
    files = (file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file())
    return next((file.read_text(encoding="utf-8") for file in files), "")


@cache
def _cache_root() -> Path:
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("wardrota"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="wardrota-"))
    return root
