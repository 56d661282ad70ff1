"""CaDiCaL on not-all-equal clauses: a solution, or a proof and then a minimal conflict.

``exact`` runs this file as a script. It imports nothing of ``bicolor``, and so starts in a twentieth of a
second. Work is counted in CaDiCaL's conflicts, so the same input takes the same course on any machine.
"""

import collections
import contextlib
import itertools
import os
import pickle
import sys
import time
from array import array
from collections.abc import Generator, Iterable, Iterator, Sequence
from typing import Any

# What is sent back: the work since the last message, its kind, and a value.
#   "searching"  None
#   "solution"   a byte for each variable up to the last one in a clause: 1 if it is true
#   "conflict"   rising indices of clauses that have no solution together
#   "minimal"    the same, and any one fewer have a solution
Message = tuple[int, str, Any]

_FIRST_SLICE = 2000
_LONGEST_SLICE = 8000  # each call starts CaDiCaL's schedules anew, so short ones weaken it
_CLAUSES_PER_CONFLICT = 10  # that can be loaded or assumed in the time of one


def decide(literals: Sequence[int], offsets: Sequence[int]) -> Iterator[Message]:
    """Clause c is ``literals[offsets[c]:offsets[c + 1]]``. The last message is a solution, or minimal."""

    def clauses(indices: Iterable[int]) -> Iterator[list[int]]:
        return (list(literals[offsets[c] : offsets[c + 1]]) for c in indices)

    conflict: Sequence[int] = range(len(offsets) - 1)
    with _solver(literals) as solver:
        for clause in clauses(conflict):
            solver.add_clause(clause)
            solver.add_clause([-x for x in clause])
        if (yield from _solve(solver, [])):
            yield 0, "solution", bytes(x > 0 for x in solver.get_model())
            return
    yield 0, "conflict", conflict
    # Selectors slow a search down, so only now do they come in.
    needed: set[int] = set()
    while len(needed) < len(conflict):
        conflict = yield from _shrink(dict(zip(conflict, clauses(conflict), strict=True)), needed)
    yield 0, "minimal", conflict


def _solver(literals: Iterable[int]) -> Any:
    """Negating every variable maps solutions to solutions, so the busiest one may as well be true."""
    from pysat.solvers import Cadical195  # type: ignore[import-untyped]

    busiest = collections.Counter(map(abs, literals)).most_common(1)
    solver = Cadical195()
    # By default a slice would end before the stable mode and its local search, which find the solutions.
    solver.configure({"stabilizeonly": 1, "rephaseint": 200})
    solver.append_formula([[variable] for variable, _ in busiest])
    return solver


def _solve(solver: Any, assumptions: list[int]) -> Generator[Message, None, bool]:
    budget = _FIRST_SLICE
    while True:
        before = solver.accum_stats()["conflicts"]
        solver.conf_budget(budget)
        answer = solver.solve_limited(assumptions)
        work = solver.accum_stats()["conflicts"] - before + len(assumptions) // _CLAUSES_PER_CONFLICT
        yield work + 1, "searching", None
        if answer is not None:
            return bool(answer)
        budget = min(2 * budget, _LONGEST_SLICE)


def _shrink(clauses: dict[int, list[int]], needed: set[int]) -> Generator[Message, None, list[int]]:
    """Leave out one clause at a time, until all the rest are ``needed``, or so few that a new solver pays.

    A clause is needed if the others have a solution without it. It then stays so in any smaller conflict.
    """
    number: dict[int, int] = collections.defaultdict(itertools.count(1).__next__)
    clauses = {c: [number[x] if x > 0 else -number[-x] for x in clause] for c, clause in clauses.items()}
    selector = dict(zip(clauses, itertools.count(len(number) + 1)))
    occurrences = collections.defaultdict(list)
    with _solver(itertools.chain.from_iterable(clauses.values())) as solver:
        for c, clause in clauses.items():
            solver.add_clause([*clause, -selector[c]])
            solver.add_clause([-x for x in (*clause, selector[c])])
            for x in clause:
                occurrences[abs(x)].append(c)
        while 4 * len(clauses) > len(selector) and len(needed) < len(clauses):
            trial = next(c for c in reversed(clauses) if c not in needed)
            if (yield from _solve(solver, [selector[c] for c in clauses if c != trial])):
                _rotate(trial, [False, *(x > 0 for x in solver.get_model())], clauses, occurrences, needed)
                continue
            core = set(solver.get_core())
            for c in [c for c in clauses if selector[c] not in core]:
                solver.add_clause([-selector[c]])
                del clauses[c]
            yield 0, "conflict", list(clauses)
    return list(clauses)


def _rotate(
    first: int,
    values: list[bool],
    clauses: dict[int, list[int]],
    occurrences: dict[int, list[int]],
    needed: set[int],
) -> None:
    """``values`` violate only the first clause. Mark it, and each clause to which flips can hand that on."""
    needed.add(first)
    path = [(0, iter(clauses[first]))]  # the flip that led to a clause, and its literals still to try
    while path:
        if (variable := abs(next(path[-1][1], 0))) == 0:
            values[path.pop()[0]] ^= True
            continue
        values[variable] ^= True
        violated = [
            c
            for c in occurrences[variable]
            if c in clauses and len({values[abs(x)] == (x > 0) for x in clauses[c]}) == 1
        ]
        if len(violated) == 1 and violated[0] not in needed:
            needed.add(violated[0])
            path.append((variable, iter(clauses[violated[0]])))
        else:
            values[variable] ^= True


def _batched(messages: Iterable[Message]) -> Iterator[Message]:
    """Join messages until they are worth sending. The proof and the last message go at once."""
    work, kind, value, proved = 0, "searching", None, False
    for more, new_kind, new_value in messages:
        work += more
        if new_kind != "searching":
            kind, value = new_kind, new_value
        if work >= _FIRST_SLICE or kind in ("solution", "minimal") or (kind == "conflict" and not proved):
            yield work, kind, value
            work, kind, value, proved = 0, "searching", None, proved or kind == "conflict"


def _serve() -> None:
    """Work only while the parent waits for a message: it asks for each with a byte, and may just go away."""
    sys.path[:], literals, offsets = pickle.load(sys.stdin.buffer)
    for message in _batched(decide(array("i", literals), array("q", offsets))):
        pickle.dump((time.process_time(), message), sys.stdout.buffer)
        sys.stdout.buffer.flush()
        if not sys.stdin.buffer.read(1):
            return


if __name__ == "__main__":
    with contextlib.suppress(BrokenPipeError, EOFError, pickle.UnpicklingError):
        _serve()
    os._exit(0)  # a message that could not be sent would be tried again
