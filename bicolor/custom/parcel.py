"""A user's function as bytes, for a process or a machine that has neither their notebook nor their files."""

import contextlib
import importlib
import io
import linecache
import marshal
import pickle
import sys
import threading
import types
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import cloudpickle  # type: ignore[import-untyped]
import numba
from numba.extending import is_jitted

from .digest import Digest, is_users_file
from .function import unwrapped

FILE_MODULE = "_bicolor_file_"  # how the name of a module that was loaded from FILE.py starts
_registry = threading.Lock()  # cloudpickle has one list of modules for the whole process


@dataclass(frozen=True, repr=False)
class Parcel:
    data: bytes
    code: str  # the digest
    cells: dict[str, list[str]] = field(default_factory=dict)  # source lines by file name, for tracebacks
    path: tuple[str, ...] = ()  # where the function's own imports are found
    modules: tuple[str, ...] = ()  # that came with it, and need no file
    imports: tuple[str, ...] = ()  # loaded ahead, so that the function is not charged for them

    def open(self) -> Any:
        sys.path.extend(folder for folder in self.path if folder not in sys.path)
        for name in self.modules:
            if name.startswith(FILE_MODULE):  # numba looks up the module of a function that it compiles
                sys.modules.setdefault(name, types.ModuleType(name))
        for name in self.imports:
            with contextlib.suppress(Exception):  # the function meets the same error, if it gets there
                importlib.import_module(name)
        value = pickle.loads(self.data)
        while _declared:
            function, signatures = _declared.pop(0)
            for signature in signatures:
                function.compile(signature)
            function.disable_compile()
        return value


def pack(value: Any, by_name: Any = None) -> Parcel:
    """The user's own modules are copied into it. If they cannot be, it holds ``by_name``, or their names."""
    package = str(getattr(unwrapped(value), "__module__", "")).partition(".")[0]
    digest = Digest(value, "" if package == "bicolor" else package)
    modules = [sys.modules[name] for name in sorted(digest.modules)]
    try:
        data = _pickled(value, digest.value, filter(_is_users_source, modules))
    except Exception:
        data = _pickled(by_name or value, digest.value, ())
    cells = {file: linecache.getlines(file) for file in digest.files if is_users_file(file)}
    path = tuple(str(Path(folder).absolute()) for folder in sys.path)
    return Parcel(data, digest.value, cells, path, tuple(digest.modules), tuple(digest.imports))


def _is_users_source(module: types.ModuleType) -> bool:
    return str(module.__file__).endswith(".py") and is_users_file(str(module.__file__))


def _pickled(value: Any, code: str, copied: Iterable[types.ModuleType]) -> bytes:
    with _registry, contextlib.ExitStack() as undo:
        for module in copied:
            if module.__name__ not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(module)
                undo.callback(cloudpickle.unregister_pickle_by_value, module)
        _Pickler(file := io.BytesIO(), code).dump(value)
        return file.getvalue()


class _Pickler(cloudpickle.Pickler):
    """Code keeps its file's name, for tracebacks.

    A numba function goes as its Python function, since numba's own pickler would not copy the user's modules.
    """

    def __init__(self, file: io.BytesIO, code: str) -> None:
        super().__init__(file)
        self._code, self._numbers = code, dict[int, int]()

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, types.CodeType):
            return marshal.loads, (marshal.dumps(value),)
        if is_jitted(value) and is_users_file(value.py_func.__code__.co_filename):
            key = self._code, self._numbers.setdefault(id(value), len(self._numbers))
            declared = [] if getattr(value, "_can_compile", True) else value.nopython_signatures
            return _jitted, (key, value.py_func, value.targetoptions | {"locals": value.locals}, declared)
        return super().reducer_override(value)


_compiled: dict[tuple[str, int], Any] = {}
_declared: list[tuple[Any, list[Any]]] = []  # their signatures are compiled once all globals are in place


def _jitted(
    key: tuple[str, int], function: types.FunctionType, options: dict[str, Any], declared: list[Any]
) -> Any:
    """One for each key, so that a process compiles it for its first search only."""
    if key not in _compiled:
        _compiled[key] = numba.jit(**options)(function)
        if declared:
            _declared.append((_compiled[key], declared))
    return _compiled[key]
