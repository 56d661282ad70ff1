"""A digest of a user's function that changes with its code, and with whatever of the user's it refers to.

It covers helpers, classes, globals, closures and defaults. An installed library counts by its name alone.
File names, line numbers and comments do not count, so a notebook's cell gives the same digest in any session.
"""

import contextlib
import dis
import functools
import hashlib
import importlib.util
import site
import sys
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numba.extending import is_jitted

_PLAIN = (str, bytes, int, float, complex, bool, type(None), type(...))
_BOOKKEEPING = {"__module__", "__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl"}


@functools.cache
def is_users_file(file: str) -> bool:
    """Whether it belongs neither to Python, nor to an installed package, nor to bicolor."""
    libraries: list[str | Path] = [
        sysconfig.get_path("stdlib"),
        *site.getsitepackages(),
        site.getusersitepackages(),
        Path(__file__).parents[1],
    ]
    folders = [Path(folder).resolve() for folder in libraries]
    return not file.startswith("<frozen") and not any(map(Path(file).resolve().is_relative_to, folders))


class Digest:
    def __init__(self, root: Any, package: str) -> None:
        """``package`` is the function's own, which is the user's code even where it is installed."""
        self.files: set[str] = set()  # of the code that it met
        self.modules: set[str] = set()  # the user's modules that this code is in, or refers to
        self.imports: set[str] = set()  # libraries that it would load only when it runs
        self._package, self._hash = package, hashlib.sha256()
        self._seen: dict[int, tuple[int, Any]] = {}  # each object is held, so that its id is not used again
        self._add(root)
        self.value = self._hash.hexdigest()[:12]

    def _is_users(self, module: str | None) -> bool:
        if module not in sys.modules or module == "__main__":
            return True
        file = getattr(sys.modules[module], "__file__", None)
        own = bool(file and (module.partition(".")[0] == self._package or is_users_file(file)))
        if own:
            self.modules.add(module)
        return own

    def _add(self, value: Any) -> None:
        if type(value) in _PLAIN:
            text = value if isinstance(value, bytes) else ascii(value).encode()
            self._hash.update(b"%d:%b" % (len(text), text))
        elif id(value) in self._seen:
            self._add(f"seen {self._seen[id(value)][0]}")
        else:
            if not isinstance(value, tuple | frozenset):  # whether equal constants are one object varies
                self._seen[id(value)] = len(self._seen), value
            parts = list(self._parts(value))
            self._add(f"{type(value).__name__} {len(parts)}")
            for part in parts:
                self._add(part)

    def _parts(self, value: Any) -> Iterator[Any]:
        if type(value) in (list, tuple):
            yield from value
        elif type(value) in (dict, types.MappingProxyType):
            yield from value.items()
        elif isinstance(value, set | frozenset):
            yield from sorted(Digest(item, self._package).value for item in value)
        elif type(value) is np.ndarray and not value.dtype.hasobject:
            yield from (str(value.dtype), value.shape, value.tobytes())
        elif is_jitted(value):
            yield from (value.py_func, value.targetoptions)
        elif isinstance(value, types.CodeType):
            self.files.add(value.co_filename)
            yield from (value.co_code, value.co_consts, value.co_names, value.co_varnames)
            yield value.co_exceptiontable
        elif isinstance(value, types.ModuleType):
            yield from self._of_module(value)
        elif isinstance(value, types.FunctionType):
            yield from self._of_function(value)
        elif isinstance(value, type):
            yield value.__qualname__
            if self._is_users(value.__module__):
                yield from value.__bases__
                yield from (item for item in vars(value).items() if item[0] not in _BOOKKEEPING)
        elif isinstance(value, property):
            yield from (value.fget, value.fset)
        else:
            yield from self._of_object(value)

    def _of_module(self, module: types.ModuleType) -> Iterator[Any]:
        yield module.__name__
        if module.__name__ == "bicolor":  # whose names load on first use
            self.imports.add("bicolor.api")
        if self._is_users(module.__name__):
            yield from (item for item in vars(module).items() if not item[0].startswith("__"))

    def _of_function(self, function: types.FunctionType) -> Iterator[Any]:
        for cell in function.__closure__ or ():  # a library's decorator holds the user's function here
            with contextlib.suppress(ValueError):
                yield cell.cell_contents
        if not self._is_users(function.__globals__.get("__name__")):
            yield from (function.__module__, function.__qualname__)
            return
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
        for step in _instructions(function.__code__):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and step.argval in function.__globals__:
                yield function.__globals__[step.argval]
            elif step.opname == "IMPORT_NAME":
                sources = list(_sources(step.argval or function.__globals__.get("__package__") or ""))
                if not sources:
                    self.imports.add("bicolor.api" if step.argval == "bicolor" else step.argval)
                yield from sources

    def _of_object(self, value: Any) -> Iterator[Any]:
        yield type(value)
        if hasattr(type(value), "__get__") or callable(value):
            yield getattr(value, "__wrapped__", None) or getattr(value, "func", None)
        with contextlib.suppress(
            Exception
        ):  # what cannot be pickled cannot be sent either, and is refused then
            reduced = value.__reduce_ex__(4)
            for part in [reduced] if isinstance(reduced, str) else reduced:
                yield list(part) if isinstance(part, Iterator) else part


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _sources(module: str) -> Iterator[bytes]:
    """Of a user's module, or whole package, that a function imports only when it is called."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        spec = importlib.util.find_spec(module.partition(".")[0])
        if spec and spec.has_location and spec.origin and is_users_file(spec.origin):
            origin = Path(spec.origin)
            files = sorted(origin.parent.rglob("*.py")) if spec.submodule_search_locations else [origin]
            yield from (file.read_bytes() for file in files)
