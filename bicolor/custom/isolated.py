"""A user's function, run in a child process, which is ended at the time limit whatever it is doing."""

import atexit
import contextlib
import os
import pickle
import queue
import sys
import threading
import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

from . import processes
from .base import SLICE, AlgorithmError, Attempts, Custom, unstarted
from .function import Function
from .parcel import Parcel, pack

_GRACE = 0.05  # seconds past the limit, in which a function that yields ends by itself
_UNTIMED = 300.0  # seconds that one search may spend on starting and compiling
_IDLE = 3.0  # seconds for which a child waits for another search by its function, and keeps what it compiled


class Isolated(Custom):
    """It holds the function as it was when this was made. Only a child process unpacks it."""

    def __init__(self, local: Function, by_name: Any = None) -> None:
        self.parcel, self.keywords = _packed(local.name, local.function, by_name), local.keywords
        self.parameters = tuple(self.keywords.numbers.values())
        super().__init__(local.name, self.parcel.code)

    def takes(self, parameter: str) -> bool:
        return self.keywords.takes(parameter)

    def checked(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return self.keywords.checked(given)

    def attempts(self, graph: Hypergraph, seed: int, limit: float, values: Mapping[str, Any]) -> Attempts:
        """No step waits longer than a slice. Between two steps, a function that yields stands still."""
        yield (state := unstarted(graph))
        order = (
            self.name,
            self.parcel,
            replace(graph, keys=None),
            seed,
            limit,
            _packed(self.name, dict(values)),
        )
        child, reusable = _take_child((self.code, Path.cwd())), False
        try:
            child.begin(order)
            while True:
                kind, value = child.receive()
                counted, uncounted = child.seconds()
                if kind == "end":
                    reusable = True
                    if value:
                        raise AlgorithmError(value)
                    break
                if kind == "attempt" and value.seconds <= limit + _GRACE:
                    yield (state := value)
                    child.send(None)
                elif state.failure or (state.sweeps and not state.violated):
                    # It has its result, and the function's ``finally`` takes its time.
                    if kind == "gone" or state.seconds + counted > limit:
                        break
                    yield state
                elif kind == "attempt" or state.seconds + counted > limit + _GRACE:
                    state = replace(state, seconds=limit).out_of_time(limit)
                    break
                elif kind == "gone":
                    raise AlgorithmError(f"The process of {self.name} {processes.ending(child.end())}.")
                elif uncounted > _UNTIMED:
                    raise AlgorithmError(f"{self.name} was still starting or compiling after {_UNTIMED:g} s.")
                else:
                    stage = "searching" if child.timing else "compiling" if counted else state.stage
                    yield replace(state, seconds=state.seconds + counted, stage=stage)
        finally:
            child.rest() if reusable else child.end()
        yield state


def _packed(name: str, value: Any, by_name: Any = None) -> Parcel:
    try:
        return pack(value, by_name)
    except Exception as error:
        raise InputError(
            f"{name} cannot be sent to another process, because of something that it refers to: {error}."
        ) from error


class _Child:
    """A thread reads its answers, and keeps a stopwatch by them, also while the search is suspended."""

    def __init__(self, purpose: object) -> None:
        self.purpose = purpose
        home = str(Path(__file__).parents[2])
        paths = os.pathsep.join(filter(None, (home, os.environ.get("PYTHONPATH"))))
        command = [sys.executable, "-P", "-u", "-m", "bicolor.custom.child"]
        self._process = processes.start(command, env=os.environ | {"PYTHONPATH": paths})
        self._answers: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._watch = threading.Lock()
        self._state, self._since, self._spent = "waiting", 0.0, dict[str, float]()
        self._expiry: threading.Timer | None = None
        threading.Thread(target=self._read, daemon=True).start()

    @property
    def timing(self) -> bool:
        return self._state == "counted"

    def seconds(self) -> tuple[float, float]:
        """The time that counts since the last snapshot, and the time spent on starting and compiling."""
        self._switch()
        return self._spent.get("counted", 0.0), self._spent.get("uncounted", 0.0)

    def _switch(self, state: str = "", forget: tuple[str, ...] = ()) -> None:
        with self._watch:
            now = time.perf_counter()
            self._spent[self._state] = self._spent.get(self._state, 0.0) + now - self._since
            self._spent = {key: value for key, value in self._spent.items() if key not in forget}
            self._state, self._since = state or self._state, now

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                kind, value = pickle.load(pipe)
                if kind == "clock":
                    self._switch("counted" if value else "uncounted")
                else:
                    self._switch("waiting", forget=("counted",))
                    self._answers.put((kind, value))
        self._switch("waiting")
        self._answers.put(("gone", None))

    def begin(self, order: Any) -> None:
        if self._expiry:
            self._expiry.cancel()
        self._switch("uncounted", forget=("counted", "uncounted"))
        self.send(order)

    def send(self, order: Any) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # a child that has died shows at the next read
            self._process.stdin.write(pickle.dumps(order))
            self._process.stdin.flush()

    def receive(self) -> tuple[str, Any]:
        try:
            return self._answers.get(timeout=SLICE)
        except queue.Empty:
            return "nothing", None

    def rest(self) -> None:
        self._expiry = threading.Timer(_IDLE, end_idle, [self])
        self._expiry.daemon = True
        self._expiry.start()
        with _pool:
            _idle.append(self)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def end(self) -> int:
        return processes.end(self._process)


_idle: list[_Child] = []
_pool = threading.Lock()


def _take_child(purpose: object) -> _Child:
    """A child keeps the modules that it has imported, so it serves one version of one function."""
    with _pool:
        if child := next((each for each in _idle if each.purpose == purpose and each.alive), None):
            _idle.remove(child)
    return child or _Child(purpose)


@atexit.register
def end_idle(only: _Child | None = None) -> None:
    """End the child processes that wait for another search."""
    with _pool:
        chosen = [child for child in _idle if only in (None, child)]
        _idle[:] = [child for child in _idle if child not in chosen]
    for child in chosen:
        child.end()
