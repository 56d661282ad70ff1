"""How reading scales: ``python -m benchmarks.reading [LINKS…]``.

Each time is the best of a few, in seconds for a million links. The ratio sets it against a naive
reader that checks nothing, timed just before it on the same bytes: int() on every word, or json.loads.
"""

import json
import sys
from dataclasses import replace
from functools import partial

from bicolor.cli.output import print_table
from bicolor.ensemble import regular_hypergraph
from bicolor.formats import hypergraph_bytes, parse_hypergraph
from bicolor.hypergraph import with_random_signs

from .common import seconds

K, L = 5, 10
FILES = ("a.hgr", "a.hgr.gz", "a.cnf", "signed.cnf", "a.u", "a.mtx", "numbers.txt", "names.csv", "a.json")


def naive(data: bytes, name: str) -> object:
    if name.endswith(".json"):
        return json.loads(data)
    if name.startswith("names"):
        index: dict[bytes, int] = {}
        return [
            [index.setdefault(word, len(index)) for word in line.split(b",")] for line in data.splitlines()
        ]
    return [list(map(int, line.split())) for line in data.splitlines()[1:]]


def main(sizes: list[int]) -> None:
    parse_hypergraph(b"1 2\n1 2\n", "compile.hgr")
    rows = []
    for links in sizes:
        plain = regular_hypergraph(K, L, links // L)
        named = replace(plain, names=tuple(f"person_{i}" for i in range(plain.N)))
        repeats = 2 if links <= 1_000_000 else 1
        for name in FILES:
            graph = {"names.csv": named, "signed.cnf": with_random_signs(plain, 1)}.get(name, plain)
            data = hypergraph_bytes(graph, name).removeprefix(b"# labels: names\n")  # as a user's file
            slow = seconds(partial(naive, hypergraph_bytes(graph, name.removesuffix(".gz")), name), repeats)
            ours = seconds(partial(parse_hypergraph, data, name), repeats)
            rows.append((name, links, round(1e6 * ours / links, 2), round(ours / slow, 2)))
    print_table(("file", "links", "seconds per million", "ratio to naive"), sorted(rows))


if __name__ == "__main__":
    main([int(float(word)) for word in sys.argv[1:]] or [100_000, 1_000_000])
