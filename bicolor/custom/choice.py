"""From what a user names or passes to an algorithm. Only ``load_algorithm`` ever runs a file."""

import collections
import contextlib
import copy
import functools
import hashlib
import sys
import traceback
import types
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from bicolor.inputs import InputError, choose
from bicolor.solvers.registry import ALGORITHMS

from .base import Custom
from .function import Function
from .isolated import Isolated
from .parcel import FILE_MODULE

Choice = str | Custom  # a built-in name, or a user's algorithm; ``str`` gives the name of either
Given = Choice | Callable[..., Any]


def algorithm_of(given: Any, also: Iterable[str] = (), here: bool = False) -> Choice:
    """A built-in name, one of ``also``, or a user's function or program. Text is never taken for a file.

    A function will run in a child process, or with ``here`` in this one.
    """
    if isinstance(given, Custom):
        return given if given.name == given.__name__ else _renamed(given)
    if not callable(given):
        return choose("algorithm", str(given).strip(), [*ALGORITHMS, *also])
    local = Function(given, _name(given))
    return local if here else Isolated(local)


def algorithms_of(given: Any, also: Iterable[str] = ()) -> tuple[Choice, ...]:
    """From one, a list, or names with commas. Each counts once, and no two may share a name."""
    listed = (
        given.split(",")
        if isinstance(given, str)
        else list(given)
        if isinstance(given, Iterable)
        else [given]
    )
    if all(each == "" for each in listed):
        raise InputError(f"Name at least one algorithm: choose from {', '.join([*ALGORITHMS, *also])}.")
    chosen = tuple(dict.fromkeys(algorithm_of(each, also) for each in listed))
    if (shared := collections.Counter(map(str, chosen)).most_common(1)[0])[1] > 1:
        raise InputError(f"Two algorithms are named {shared[0]}. Give one of them another __name__.")
    return chosen


def load_algorithm(given: Any, also: Iterable[str] = ()) -> Choice:
    """As ``algorithm_of``, but ``FILE.py:NAME`` runs that file. Pass it only the operator's words."""
    if not isinstance(given, str) or not (".py:" in given or given.endswith(".py")):
        return algorithm_of(given, also)
    file, _, name = given.strip().rpartition(":")
    if not file.endswith(".py") or not name:
        raise InputError(f"{given} names no function: write FILE.py:NAME.")
    reference = _Reference(Path(file).expanduser().absolute(), name)
    found = _defined(reference.file, name)
    if isinstance(found, Custom):
        return algorithm_of(found)
    if not callable(found):
        raise InputError(f"{given} is of the type {type(found).__name__}, and an algorithm is a function.")
    own = getattr(found, "__name__", "<lambda>")
    return Isolated(Function(found, name if own == "<lambda>" else own), reference)


def _name(function: Any) -> str:
    if isinstance(function, functools.partial) and not hasattr(function, "__name__"):
        return _name(function.func)
    return str(getattr(function, "__name__", type(function).__name__))


def _renamed(algorithm: Custom) -> Custom:
    renamed = copy.copy(algorithm)
    renamed.name = algorithm.__name__
    return renamed


class _Reference:
    """Unpickles as the function, by running its file again."""

    def __init__(self, file: Path, name: str) -> None:
        self.file, self.name = file, name

    def __reduce__(self) -> tuple[Any, ...]:
        return _defined, (self.file, self.name)


def _defined(file: Path, name: str) -> Any:
    try:
        module = _module(file, file.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.") from None
    if not hasattr(module, name):
        own = [
            key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__
        ]
        raise InputError(
            f"{file.name} defines no {name}." + (f" It defines {', '.join(own)}." if own else "")
        )
    return getattr(module, name)


@functools.cache
def _module(file: Path, source: bytes) -> types.ModuleType:
    """It can import its neighbours, as a script can. What it prints stays out of a command's results."""
    module = types.ModuleType(FILE_MODULE + hashlib.sha256(bytes(file)).hexdigest()[:12])
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))
    try:
        with contextlib.redirect_stdout(sys.stderr):
            exec(compile(source, str(file), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        below = error.__traceback__ and error.__traceback__.tb_next
        lines = "".join(traceback.format_exception(type(error), error, below)).rstrip()
        raise InputError(f"{file.name} cannot be loaded.\n{lines}") from None
    return module
