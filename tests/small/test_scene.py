import itertools

import naive
import numpy as np
import pytest

from bicolor.clusters.enumeration import decode
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.small.drawing import WIDTH, place_nodes
from bicolor.small.scene import DYNAMICS, drawable_size, stream_scene


def crossings(graph, points):
    links = [(i, graph.N + a) for a, edge in enumerate(graph.edges()) for i in edge]
    count = 0
    for (i, a), (j, b) in itertools.combinations(links, 2):
        directions = np.column_stack((points[a] - points[i], points[j] - points[b]))
        if i != j and a != b and abs(np.linalg.det(directions)) > 1e-12:
            count += all(0 < t < 1 for t in np.linalg.solve(directions, points[j] - points[i]))
    return count


def test_a_ring_is_drawn_without_crossings():
    graph = Hypergraph.from_edges([(i, i + 1, (i + 2) % 10) for i in range(0, 10, 2)])
    assert crossings(graph, place_nodes(graph)) == 0


@pytest.mark.parametrize("seed", range(3))
def test_drawings_fill_the_box_with_room_and_few_crossings(seed):
    (scene,) = stream_scene(3, 2, 12, seed, "flip", 0, 0)
    assert np.allclose([scene.points.min(axis=0), scene.points.max(axis=0)], [(0, 0), (WIDTH, 1)])
    assert min(np.hypot(*(p - q)) for p, q in itertools.combinations(scene.points, 2)) > 0.2
    assert crossings(scene.graph, scene.points) <= 4


def test_the_offered_solution_is_a_nearest_one():
    (scene,) = stream_scene(3, 3, 9, 1, "flip", 0b11, 0)
    solutions = naive.solutions(list(scene.graph.edges()), 9)
    assert scene.solutions == len(solutions)
    assert tuple(decode(scene.nearest_solution, 9)) in solutions
    assert (scene.nearest_solution ^ 0b11).bit_count() == min((s != decode(0b11, 9)).sum() for s in solutions)


@pytest.mark.parametrize("dynamics", DYNAMICS)
@pytest.mark.parametrize(("K", "L", "N"), [(3, 1, 5), (5, 8, 5), (4, 3, 20), (3, 8, 6)])
def test_every_dynamics_runs_at_the_ends_of_the_ranges(dynamics, K, L, N):
    (scene,) = stream_scene(K, L, N, 1, dynamics, 2**20 - 2, 2**19 + 3, m=-2)
    assert scene.graph.regular == (K, L)
    assert all(0 <= lean <= 1 for step in scene.steps for lean in step.leans)


def test_sizes():
    assert [drawable_size(3, 2, N) for N in (12, 13, 14, 20)] == [12, 12, 15, 18]
    with pytest.raises(InputError, match=r"72 links.*N at most 10"):
        drawable_size(3, 6, 12)
    with pytest.raises(InputError, match="dynamics = sp"):
        next(stream_scene(3, 2, 12, 1, "sp", 0, 0))
