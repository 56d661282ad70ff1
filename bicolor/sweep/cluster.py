"""Tasks on a Dask cluster. Its workers need bicolor, and no access to the sweep's folder."""

import collections
import concurrent.futures
from collections.abc import Generator, Sequence

from bicolor.inputs import InputError

from .task import ATTEMPTS, LOST, Done, Supply, Task, run_task

_CONNECT_SECONDS = 10
_GONE = "The scheduler at {} went away. Finished tasks are kept: run again to resume."


def run_on_cluster(
    tasks: Sequence[Task], address: str, more: Supply | None = None
) -> Generator[Done, None, None]:
    """Each task's result as it finishes. Closing the generator cancels the rest."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'bicolor[cluster]'.") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        futures = dict(zip(client.map(_run, list(tasks), pure=False), tasks, strict=True))
        finished = distributed.as_completed(futures, loop=client.loop)
        losses: collections.Counter[Task] = collections.Counter()

        def submit(task: Task) -> None:
            futures[future := client.submit(_run, task, pure=False)] = task
            finished.add(future)

        def fill() -> None:
            if more is None:
                return
            try:
                threads = max(sum(client.nthreads().values()), 1)  # workers come and go
                while len(futures) < threads and (further := more()):
                    submit(further)
            except (OSError, RuntimeError):
                raise InputError(_GONE.format(address)) from None

        fill()
        for future in finished:
            task = futures.pop(future)
            try:
                done = future.result()
            except distributed.KilledWorker:
                # Dask blames every task that was assigned to a dying worker, so the charge may be unjust.
                losses[task] += 1
                if losses[task] < ATTEMPTS:
                    submit(task)
                    continue
                done = Done(task, [], LOST)
            except (concurrent.futures.CancelledError, OSError):
                raise InputError(_GONE.format(address)) from None
            except Exception as error:  # most likely a worker that cannot import bicolor
                done = Done(task, [], f"{type(error).__name__}: {error}")
            yield done
            fill()


def _run(task: Task) -> Done:
    """Dask cannot interrupt a thread, so the task looks up whether anybody still wants it."""
    from distributed import get_worker

    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    return run_task(task, lambda: state.state == "cancelled")
