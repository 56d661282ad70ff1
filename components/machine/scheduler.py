"""Background work for every page of one server process.

A computation is a generator. Workers advance it a short slice at a time, so that many share the cores
fairly, and one that nobody wants any more simply is not advanced again. Equal requests share one job.
"""

import contextlib
import functools
import itertools
import logging
import math
import os
import queue
import sys
import threading
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bicolor.inputs import InputError
from bicolor.numerics.cores import CORES
from bicolor.solvers.clock import count_processor_time, stopwatch

from .ledger import Ledger, shared_ledger
from .quotas import MEMORY_BUDGET, MOST_SECONDS, PAGE_SHARE
from .warming import is_warm

_SLICE = 0.03  # seconds
_POLL = 0.1
_REMEMBERED = 500
_SHOWN = 12  # snapshots of long runs a second, on all pages together
_YOUNG = 0.1  # seconds of processor time, within which a quick job is taken to be a hand's answer
_LONGEST_WAIT = 0.25  # seconds for which such jobs may keep every long run from a turn
_UNASKED_TURN = 8  # one turn in so many


@dataclass(frozen=True)
class Request:
    """``function(*arguments)`` gives the snapshots."""

    function: Callable[..., Iterator[Any]]
    arguments: tuple[Hashable, ...]
    quick: bool = False  # follows a slider: has workers of its own, so it never waits for long runs
    memory: int = 0  # bytes, estimated
    remember: bool = True  # False for a user's own data, which must not outlive their page
    depends_on_load: Callable[[Any], bool] | None = None  # of the last snapshot, which is then not remembered
    unasked: bool = False  # a check that runs by itself, and yields to what users have asked for
    timed: bool = False  # ends at the server's limit on run time. A search keeps that limit by itself
    kernels: str = ""  # the group that it waits for, while another process compiles them


@dataclass(frozen=True)
class RunState:
    snapshot: Any = None
    done: bool = False
    error: str = ""
    stopped: bool = False
    queue_place: int = 0  # from 1, while it waits for memory


@dataclass(eq=False)
class _Job:
    request: Request
    state: RunState = field(default_factory=RunState)
    pages: list["Runs"] = field(default_factory=list)
    snapshots: Iterator[Any] | None = None
    snapshot: Any = None  # the newest, where ``state`` has the newest that its pages were shown
    admitted: bool = False
    busy: bool = False
    served: int = 0
    announced: float = 0.0
    seconds: float = 0.0


class Scheduler:
    def __init__(
        self,
        workers: int = CORES,
        memory: int = MEMORY_BUDGET,
        seconds: float = MOST_SECONDS,
        ledger: Ledger | None = None,
    ) -> None:
        self._ledger = ledger or Ledger(None)
        self._workers, self._memory, self._seconds = workers, memory, seconds
        self._page_memory = int(PAGE_SHARE * memory)
        self._jobs: dict[Request, _Job] = {}
        self._finished: OrderedDict[Request, RunState] = OrderedDict()
        self._changed = threading.Condition()
        self._turn, self._long_turn = itertools.count(1), itertools.count(1)
        self._long_served = 0.0
        self._dropped: queue.SimpleQueue[Iterator[Any]] = queue.SimpleQueue()
        threading.Thread(target=self._close_dropped, daemon=True, name="bicolor-close").start()
        for quick in (True, False):
            for _ in range(workers):
                threading.Thread(target=self._work, args=(quick,), daemon=True, name="bicolor-run").start()

    def join(self, request: Request, page: "Runs") -> _Job:
        with self._changed:
            if request in self._finished:
                self._finished.move_to_end(request)
                return _Job(request, self._finished[request])
            if request.memory > self._page_memory:
                needs, has = request.memory // 10**6, self._page_memory // 10**6
                error = f"This run needs about {needs} MB, and this server allows a page {has} MB."
                return _Job(request, RunState(done=True, error=error))
            job = self._jobs.setdefault(request, _Job(request))
            job.pages.append(page)
            job.admitted |= not request.memory
            self._admit() if request.memory else self._changed.notify_all()
            return job

    def leave(self, job: _Job, page: "Runs") -> None:
        with self._changed:
            if page in job.pages:
                job.pages.remove(page)
                self._retire_if_unwanted(job)

    def others_at_work(self, page: "Runs") -> int:
        """The other pages that have a long run going, and so take turns with this one."""
        with self._changed:
            going = [job for job in self._jobs.values() if job.admitted and not job.request.quick]
            return len({other for job in going if page not in job.pages for other in job.pages})

    def _retire_if_unwanted(self, job: _Job) -> None:
        if not job.busy and (job.state.done or not job.pages) and self._jobs.get(job.request) is job:
            del self._jobs[job.request]
            if job.snapshots is not None and (job.state.error or not job.state.done):
                self._dropped.put(job.snapshots)
            job.snapshots = None
            self._admit() if job.request.memory else self._changed.notify_all()

    def _close_dropped(self) -> None:
        """That frees a run's arrays and ends its child processes, for which no page should have to wait."""
        while True:
            try:
                getattr(self._dropped.get(), "close", bool)()
            except Exception:
                logging.getLogger("bicolor").exception("A run failed as it was closed")

    def _admit(self) -> None:
        """Start waiting jobs in order of arrival, as far as memory allows.

        A job that waits only because its page has had its share holds up nobody else.
        """
        held: Counter[Runs | None] = Counter()  # by each page, and under None by all
        for job in self._jobs.values():
            if job.admitted and job.request.memory:
                for holder in (None, *job.pages):
                    held[holder] += job.request.memory
        if any(job.request.memory and not job.admitted for job in self._jobs.values()):
            with self._ledger.locked():
                self._admit_within(self._memory - self._ledger.elsewhere("memory"), held)
        else:
            self._admit_within(self._memory, held)
        self._changed.notify_all()

    def _admit_within(self, memory: int, held: "Counter[Runs | None]") -> None:
        place, full = 0, False
        for job in self._jobs.values():
            if job.admitted:
                continue
            needs = job.request.memory
            entitled = any(held[page] + needs <= self._page_memory for page in job.pages)
            full = full or (entitled and held[None] + needs > memory)
            job.admitted = entitled and not full
            held.update(dict.fromkeys([None, *job.pages], needs * job.admitted))
            place += not job.admitted
            if job.state.queue_place != (now := 0 if job.admitted else place):
                job.state = RunState(queue_place=now)
                for page in job.pages:
                    page.wake()
        step = self._memory // 30  # rounded up, since each new figure costs the loop a file
        self._ledger.declare("memory", step * math.ceil(held[None] / step))

    def _take(self, quick: bool) -> _Job:
        with self._changed:
            while not (ready := self._ready(quick)):
                # Nobody tells this process when another one frees memory, or ends compiling.
                held_up = any(not job.busy and job.snapshots is None for job in self._jobs.values())
                if not self._changed.wait(_POLL if held_up or self._is_answering() else None):
                    self._admit()
            # A first picture for everyone comes before anyone's finishing touches.
            job = min(ready, key=lambda job: job.served) if quick else self._next_long(ready)
            job.busy, job.served = True, next(self._turn)
            return job

    def _ready(self, quick: bool) -> list[_Job]:
        own = [job for job in self._jobs.values() if job.request.quick == quick]
        working = sum(job.busy for job in own)
        # While a slider is being answered, long runs leave it a core.
        if not quick and len(own) < len(self._jobs) and working >= max(self._workers - 1, 1):
            return []
        # They also share the GIL with it, so they start no new slice until a short answer is out.
        if not quick and time.monotonic() < self._long_served + _LONGEST_WAIT and self._is_answering():
            return []
        return [job for job in own if job.admitted and not job.busy and is_warm(job.request.kernels)]

    def _is_answering(self) -> bool:
        young = (job for job in self._jobs.values() if job.request.quick and job.seconds < _YOUNG)
        return any(job.admitted and is_warm(job.request.kernels) for job in young)

    def _next_long(self, ready: list[_Job]) -> _Job:
        """The job of the page that has waited longest, so that many runs give a page no larger share."""
        self._long_served = time.monotonic()
        unasked = next(self._long_turn) % _UNASKED_TURN == 0
        ready = [job for job in ready if job.request.unasked == unasked] or ready
        job = min(
            ready, key=lambda job: (min(page.served[job.request.unasked] for page in job.pages), job.served)
        )
        for page in job.pages:
            page.served[job.request.unasked] = next(self._turn)
        return job

    def _work(self, quick: bool) -> None:
        _give_way(0 if quick else 12)
        count_processor_time()
        while True:
            self._serve(self._take(quick))

    def _serve(self, job: _Job) -> None:
        elapsed = stopwatch()
        state = _advance(job)
        job.seconds += elapsed()
        if job.request.timed and job.seconds > self._seconds and not state.done:
            error = f"Stopped at this server's limit of {self._seconds:g} s. A smaller N_p or N takes less."
            state = replace(state, done=True, error=error)
        with self._changed:
            job.snapshot, job.busy = state.snapshot, False
            if state.done and not state.error and _is_lasting(job.request, state.snapshot):
                self._finished[job.request] = state
                while len(self._finished) > _REMEMBERED:
                    self._finished.popitem(last=False)
            # Sending is the work of one loop, so the more runs there are, the less often each is shown.
            now, pause = time.monotonic(), 0.08 if job.request.quick else max(0.25, len(self._jobs) / _SHOWN)
            if state.done or (state.snapshot is not job.state.snapshot and now - job.announced > pause):
                job.state, job.announced = state, now
                for page in job.pages:
                    page.wake()
            self._retire_if_unwanted(job)
            self._changed.notify_all()


def _is_lasting(request: Request, result: Any) -> bool:
    return request.remember and not (request.depends_on_load and request.depends_on_load(result))


def _give_way(niceness: int) -> None:
    """Lower this thread's priority, on the one system where a thread has its own."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.nice(niceness)


def _advance(job: _Job) -> RunState:
    snapshot, deadline = job.snapshot, time.monotonic() + _SLICE
    try:
        if job.snapshots is None:
            job.snapshots = job.request.function(*job.request.arguments)
            deadline = 0  # its first snapshot is shown at once
        for snapshot in job.snapshots:
            if not job.pages or time.monotonic() > deadline:
                return RunState(snapshot)
    except InputError as error:
        return RunState(snapshot, done=True, error=str(error))
    except Exception as error:
        logging.getLogger("bicolor").exception("A run failed")
        return RunState(snapshot, done=True, error=f"The computation failed: {type(error).__name__}: {error}")
    return RunState(snapshot, done=True)


class Runs:
    """One page's runs, by name. ``wake`` is called from any thread; all else from the page's own loop."""

    def __init__(self, scheduler: Scheduler, wake: Callable[[], None]) -> None:
        self.wake = wake
        self.served = {False: 0, True: 0}  # its last turn, by ``Request.unasked``
        self._scheduler = scheduler
        self._jobs: dict[str, _Job] = {}

    def want(self, requests: Mapping[str, Request]) -> None:
        """Start what is new, and cancel what is no longer among the requests."""
        for name, job in list(self._jobs.items()):
            if requests.get(name) != job.request:
                self._scheduler.leave(self._jobs.pop(name), self)
        for name, request in requests.items():
            if name not in self._jobs:
                self._jobs[name] = self._scheduler.join(request, self)

    def stop(self) -> None:
        """Halt the long runs, and keep what they have shown. Each stays halted until its request changes."""
        for name, job in self._jobs.items():
            if not job.state.done and not job.request.quick:
                self._scheduler.leave(job, self)
                self._jobs[name] = _Job(
                    job.request, replace(job.state, done=True, stopped=True, queue_place=0)
                )

    def resume(self) -> None:
        self.want({name: job.request for name, job in self._jobs.items() if not job.state.stopped})

    def others_at_work(self) -> int:
        return self._scheduler.others_at_work(self)

    def states(self) -> dict[str, RunState]:
        return {name: job.state for name, job in self._jobs.items()}


@functools.cache
def shared_scheduler() -> Scheduler:
    sys.setswitchinterval(0.001)  # a thread back from a short kernel waits this long for the GIL
    return Scheduler(ledger=shared_ledger())
