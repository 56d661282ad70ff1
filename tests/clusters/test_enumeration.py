import itertools
import json
import math

import naive
import numpy as np
import pytest
from click.testing import CliRunner

from bicolor.cli.exact import enumerate_solutions
from bicolor.clusters import growth
from bicolor.clusters.components import entropy_by_distance, stream_clusters
from bicolor.clusters.enumeration import all_solutions, decode
from bicolor.clusters.whitening import whiten
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

FANO = [(0, 1, 2), (0, 3, 4), (0, 5, 6), (1, 3, 5), (1, 4, 6), (2, 3, 6), (2, 4, 5)]


def last(snapshots):
    *_, result = snapshots
    return result


def flood(solutions):
    left, clusters = set(solutions), []
    while left:
        cluster = [left.pop()]
        for member in cluster:
            near = {(*member[:i], 1 - member[i], *member[i + 1 :]) for i in range(len(member))} & left
            left -= near
            cluster += near
        clusters.append(frozenset(cluster))
    return clusters


@pytest.mark.parametrize(("N", "seed"), list(itertools.product((2, 3, 6, 7, 8, 11), range(6))))
def test_solutions_clusters_and_frozen_variables_match_brute_force(N, seed):
    rng = np.random.default_rng([N, seed])
    edges = [rng.permutation(N)[: rng.integers(2, 7)].tolist() for _ in range(seed * N // 3)]
    found = last(stream_clusters(Hypergraph.from_edges(edges, N)))
    solutions = naive.solutions(edges, N)
    assert found.codes.tolist() == sorted(sum(c << i for i, c in enumerate(s)) for s in solutions)
    clusters = [
        frozenset(tuple(decode(code, N).tolist()) for code in found.codes[found.cluster_of == number])
        for number in range(len(found.sizes))
    ]
    assert set(clusters) == set(flood(solutions))
    assert found.sizes.tolist() == sorted(map(len, clusters), reverse=True) == list(map(len, clusters))
    for number, cluster in enumerate(clusters):
        pattern = "".join(str(c[0]) if len(set(c)) == 1 else "." for c in zip(*cluster, strict=True))
        assert found.pattern(number) == pattern
        assert found.frozen_variables[number] == N - pattern.count(".")
        assert tuple(decode(found.centre(number), N)) in cluster


@pytest.mark.parametrize(
    ("edges", "N", "sizes"),
    [(FANO, 7, []), ([], 0, [1]), ([], 1, [2]), ([[0]], 1, []), ([[9]], 12, []), ([[0, 1, 2]], 3, [6])],
)
def test_known_counts(edges, N, sizes):
    assert last(stream_clusters(Hypergraph.from_edges(edges, N))).sizes.tolist() == sizes


def test_the_largest_size_uses_every_bit():
    found = last(stream_clusters(Hypergraph.from_edges(itertools.pairwise(range(32)))))
    assert [found.pattern(0), found.pattern(1)] == ["10" * 16, "01" * 16]
    assert found.centre(1) == int("10" * 16, 2)


def test_a_search_that_pauses_often_loses_nothing():
    graph = growth.growing_hypergraph(6, 26, 420)
    order = np.random.default_rng(1).permutation(26)
    shuffled = Hypergraph.from_edges((order[edge].tolist() for edge in graph.edges()), 26)
    codes = all_solutions(graph)
    assert len(codes) > 100
    assert np.array_equal(
        np.sort(sum((codes >> i & 1) << order[i] for i in range(26))), all_solutions(shuffled)
    )


def test_limits_name_what_would_fit():
    with pytest.raises(InputError, match=r"33 vertices.*at most 32"):
        all_solutions(Hypergraph.from_edges([], 33))
    with pytest.raises(InputError, match=r"more than 4,194,304 solutions.*at most 22"):
        all_solutions(Hypergraph.from_edges([], 32))
    assert len(all_solutions(Hypergraph.from_edges([], 8), most=256)) == 256
    with pytest.raises(InputError, match="more than 255"):
        all_solutions(Hypergraph.from_edges([], 8), most=255)


def test_a_refused_census_names_the_first_M_that_fits():
    counts = (len(all_solutions(growth.growing_hypergraph(3, 22, M))) for M in itertools.count())
    first = next(M for M, count in enumerate(counts) if count <= growth.MOST_SOLUTIONS)
    with pytest.raises(InputError, match=f"M at least {first},"):
        last(growth.stream_census(3, 22, 0))


def test_exact_entropy_without_constraints_is_binomial():
    expected = [(flips / 9, math.log(math.comb(9, flips)) / 9) for flips in range(10)]
    assert np.allclose(entropy_by_distance(np.arange(512, dtype=np.uint32), 37, 9), expected)


def test_growth_agrees_with_each_census_and_ends_with_no_solution():
    tallies = last(growth.stream_growth(3, 12, 2))
    assert tallies[0] == (0, 4096, 1, 4096)
    assert tallies[-2].solutions > tallies[-1].solutions == 0
    for tally in tallies:
        census = last(growth.stream_census(3, 12, tally.M, 2, rank=100))
        assert (census.tally, census.chosen) == (tally, tally.clusters)
        assert sum(math.exp(12 * s) for _, s in census.exact) == pytest.approx(tally.solutions)


def test_a_whitening_core_is_frozen_in_its_exact_cluster():
    graph = growth.growing_hypergraph(3, 16, 28)
    found = last(stream_clusters(graph))
    cores = [whiten(graph, decode(code, 16)).round_of == 0 for code in found.lowest]
    assert any(core.any() for core in cores)
    assert all(decode(frozen, 16)[core].all() for frozen, core in zip(found.frozen, cores, strict=True))


def test_the_command(tmp_path):
    def run(text, *flags):
        (tmp_path / "edges.txt").write_text(text)
        return CliRunner().invoke(enumerate_solutions, [str(tmp_path / "edges.txt"), *flags])

    pair_and_triple = "a b\nc d e\n"
    expected = {"solutions": 12, "clusters": [6, 6], "frozen_variables": [2, 2]}
    assert json.loads(run(pair_and_triple, "--json").stdout) == expected
    assert "10..." in run(pair_and_triple).stdout
    fano = run("".join(f"v{a} v{b} v{c}\n" for a, b, c in FANO), "--json")
    assert (fano.exit_code, json.loads(fano.stdout)) == (0, dict(zip(expected, (0, [], []), strict=True)))
    assert isinstance(run(" ".join(f"v{i}" for i in range(40))).exception, InputError)
