"""Every solution of a small hypergraph. A colouring is a *code*: bit i is the colour of vertex i."""

import functools
from collections.abc import Generator, Iterator

import numpy as np

from bicolor.constraints import essential
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array, kernel

MOST_VARIABLES = 32
MOST_SOLUTIONS = 2**22

_LOW = 6  # the 64 colourings of the first six vertices are tried at once, as the bits of a word
_WORK_PER_CALL = 3_000_000  # constraints checked


class TooManySolutions(InputError):
    """The search stopped as soon as it had passed its limit."""


def decode(code: int, N: int) -> Array:
    return (int(code) >> np.arange(N) & 1).astype(np.uint8)


def search_solutions(graph: Hypergraph, most: int = MOST_SOLUTIONS) -> Generator[None, None, Array]:
    """Backtrack, pausing often. Returns the codes of all solutions, in rising order."""
    if graph.N > MOST_VARIABLES:
        raise InputError(
            f"The hypergraph has {graph.N} vertices, too many to enumerate: "
            f"N must be at most {MOST_VARIABLES}."
        )
    if graph.N == 0:
        return np.zeros(1, np.uint32)
    # Swapping the two colours maps solutions to solutions, so the last vertex keeps colour 0.
    low = min(_LOW, graph.N - 1)
    high = graph.N - low
    tables = _tables(essential(graph), low)
    codes, words = np.empty(most // 2 + 64, np.uint32), np.empty(high + 1, np.uint64)
    words[high] = 2 ** (2**low) - 1
    prefix, level, count = 0, high - 1, 0
    while prefix < 2 ** (high - 1):
        prefix, level, count = _backtrack(*tables, low, words, codes, prefix, level, count)
        if 2 * count > most:
            raise TooManySolutions(
                f"The hypergraph has more than {most:,} solutions, too many to enumerate: "
                f"add constraints, or take N at most {most.bit_length() - 1}."
            )
        yield
    return np.concatenate((codes[:count], codes[:count][::-1] ^ np.uint32(2**graph.N - 1)))


def all_solutions(graph: Hypergraph, most: int = MOST_SOLUTIONS) -> Array:
    """``search_solutions``, without the pauses."""
    search: Iterator[None] = search_solutions(graph, most)
    while True:
        try:
            next(search)
        except StopIteration as end:
            return end.value


def edge_codes(graph: Hypergraph) -> list[tuple[int, int]]:
    """Each hyperedge as the bits of its vertices, and the bits of the negated ones."""
    return [
        (sum(1 << abs(x) - 1 for x in clause), sum(1 << -x - 1 for x in clause if x < 0))
        for clause in graph.clauses()
    ]


def _tables(graph: Hypergraph, low: int) -> tuple[Array, Array, Array]:
    """The constraints, by the level at which their last high vertex gets its colour.

    ``parts[a]`` holds the bits of a's high vertices, and of those that are negated. ``spared[a, c]`` is the
    word of low colourings that satisfy a when its high literals are all c.
    """

    @functools.cache
    def spared_by(part: int, forbidden: int) -> int:
        return sum(1 << code for code in range(2**low) if code & part != forbidden)

    top = graph.N - low - 1
    merged: dict[tuple[int, int], tuple[int, int]] = {}
    for edge, negated in edge_codes(graph):
        zeros, ones = (spared_by(edge % 2**low, code % 2**low) for code in (negated, edge ^ negated))
        before = merged.get(high := (edge >> low, negated >> low), (zeros, ones))
        merged[high] = (before[0] & zeros, before[1] & ones)
    levels = {high: (high[0] & -high[0]).bit_length() - 1 if high[0] else top for high in merged}
    parts = sorted(merged, key=levels.__getitem__)
    starts = np.searchsorted([levels[part] for part in parts], np.arange(top + 2))
    spared = np.array([merged[part] for part in parts], np.uint64).reshape(-1, 2)
    return starts, np.array(parts, np.int64).reshape(-1, 2), spared


@kernel
def _backtrack(
    starts: Array,
    parts: Array,
    spared: Array,
    low: int,
    words: Array,
    codes: Array,
    prefix: int,
    level: int,
    count: int,
) -> tuple[int, int, int]:
    """Go on from the colours of the high vertices in ``prefix``, which are checked above ``level``.

    ``words[level]`` holds the low colourings that survive the constraints of that level and those above.
    """
    end, work, full = 1 << (len(words) - 2), 0, ~np.uint64(0)
    while prefix < end and work < _WORK_PER_CALL and count + 64 <= len(codes):
        word = words[level + 1]
        for edge in range(starts[level], starts[level + 1]):
            ones = (prefix & parts[edge, 0]) ^ parts[edge, 1]
            word &= spared[edge, 0] if ones == 0 else full
            word &= spared[edge, 1] if ones == parts[edge, 0] else full
        work += 4 + starts[level + 1] - starts[level]
        if word and level:
            words[level] = word
            level -= 1
            continue
        if word:
            for code in range(1 << low):
                codes[count] = prefix << low | code
                count += 1 if word >> np.uint64(code) & np.uint64(1) else 0
        prefix += 1 << level
        while not prefix >> level & 1:
            level += 1
    return prefix, level, count
