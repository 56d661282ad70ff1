"""Tasks on local processes.

Each worker has a pipe of its own, because the standard pools fail every running task when one worker dies.
"""

import collections
import contextlib
import multiprocessing
import os
import signal
import sys
import threading
import types
from collections.abc import Generator, Iterator, Sequence
from multiprocessing.connection import Connection, wait

from .task import ATTEMPTS, LOST, Done, Supply, Task, run_task

# As Dask sets them. Sums then run in the same order on both, and workers do not fight for the cores.
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_MOST_ON_WINDOWS = 61  # pipes that one wait can watch there


def run_locally(
    tasks: Sequence[Task], workers: int, more: Supply | None = None
) -> Generator[Done, None, None]:
    """Each task's result as it finishes. Closing the generator ends the workers at once."""
    waiting = collections.deque(tasks)
    losses: collections.Counter[Task] = collections.Counter()
    pool: list[_Worker] = []
    if sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    try:
        while True:
            busy = sum(worker.task is not None for worker in pool)
            while more and busy + len(waiting) < workers and (further := more()):
                waiting.append(further)
            if not (waiting or busy):
                return
            while waiting and len(pool) < workers:
                pool.append(_Worker())
                pool[-1].start(waiting.popleft())
            for worker in pool:
                if waiting and not worker.task:
                    worker.start(waiting.popleft())
            ready = wait([worker.pipe for worker in pool], 0.5)  # on Windows, Ctrl-C does not end a wait
            for worker in [each for each in pool if each.pipe in ready]:
                task, worker.task = worker.task, None
                try:
                    done = worker.pipe.recv()
                except (EOFError, OSError):
                    pool.remove(worker)
                    worker.end()
                    if task is None:
                        continue
                    losses[task] += 1
                    if losses[task] < ATTEMPTS:
                        waiting.appendleft(task)
                        continue
                    done = Done(task, [], LOST)
                yield done
    finally:
        for worker in pool:
            worker.end()


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.task: Task | None = None
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with _inheritance():
            self.process.start()
        theirs.close()

    def start(self, task: Task) -> None:
        self.task = task
        with contextlib.suppress(OSError):  # a dead worker shows at the next read
            self.pipe.send(task)

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


@contextlib.contextmanager
def _inheritance() -> Iterator[None]:
    """A worker starts with one thread for linear algebra, and leaves Ctrl-C to its parent.

    It is shown no main module, or it would run the caller's script again.
    """
    with contextlib.ExitStack() as undo:
        undo.callback(sys.modules.update, __main__=sys.modules["__main__"])
        sys.modules["__main__"] = types.ModuleType("__main__")
        for name in set(_ONE_THREAD) - os.environ.keys():
            os.environ[name] = "1"
            undo.callback(os.environ.pop, name)
        if threading.current_thread() is threading.main_thread():
            undo.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.SIG_IGN))
        yield


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # which Windows does not pass on
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, OSError):
        while True:
            pipe.send(run_task(pipe.recv()))


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
