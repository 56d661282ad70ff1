"""Where to draw the nodes of a factor graph, found by annealing away crossings and crowding."""

import math

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, inline, kernel

WIDTH = 2.0  # of the box, whose height is 1
_MOVES_PER_NODE, _LINKS_IN_ALL_TRIES = 900, 240
_BARRIER = 30.0  # the cost of a link through a node, in crossings


def place_nodes(graph: Hypergraph) -> Array:
    """A row (x, y) for each variable, and then for each constraint."""
    rng, nodes = np.random.RandomState(0), graph.N + graph.M
    ends = np.column_stack((graph.members, graph.N + np.repeat(np.arange(graph.M), graph.sizes)))
    tries = []
    for _ in range(int(np.clip(_LINKS_IN_ALL_TRIES // len(ends), 1, 10))):
        points, moves = rng.random((nodes, 2)) * (WIDTH, 1), _MOVES_PER_NODE * nodes
        cost = _anneal(points, ends, rng.standard_normal((moves, 2)), rng.exponential(size=moves))
        tries.append((cost, points))
    points = min(tries, key=lambda found: found[0])[1]
    return (points - points.min(axis=0)) / np.ptp(points, axis=0) * (WIDTH, 1)


@kernel
def _anneal(points: Array, ends: Array, jumps: Array, slack: Array) -> float:
    spacing = 0.95 * math.sqrt(WIDTH / len(points))
    for move in range(len(jumps)):
        node, cooled = move % len(points), move / len(jumps)
        barrier = _BARRIER * max(2 * cooled - 1, 0.0)  # at first nodes must pass through links to untangle
        x, y, before = points[node, 0], points[node, 1], _cost(points, ends, node, spacing, barrier)
        reach = 0.5 * 0.04**cooled
        points[node, 0] = min(max(x + reach * jumps[move, 0], 0.0), WIDTH)
        points[node, 1] = min(max(y + reach * jumps[move, 1], 0.0), 1.0)
        if _cost(points, ends, node, spacing, barrier) - before > 2.5 * 0.004**cooled * slack[move]:
            points[node, 0], points[node, 1] = x, y
    total = 0.0
    for node in range(len(points)):
        total += _cost(points, ends, node, spacing, _BARRIER)
    return total


@kernel
def _cost(points: Array, ends: Array, node: int, spacing: float, barrier: float) -> float:
    """Every term that depends on where one node is."""
    cost, here = 0.0, _at(points, node)
    for other in range(len(points)):
        if other != node:
            cost += 8 * _crowding(here - _at(points, other), spacing)
    for link in range(len(ends)):
        i, a = ends[link, 0], ends[link, 1]
        p, q = _at(points, i), _at(points, a)
        if node != i and node != a:
            cost += _in_the_way(here, p, q, spacing, barrier)
            continue
        cost += 0.25 * (abs(p - q) / spacing - 1) ** 2
        for other in range(len(points)):
            if other != i and other != a:
                cost += _in_the_way(_at(points, other), p, q, spacing, barrier)
        for other in range(len(ends)):
            j, b = ends[other, 0], ends[other, 1]
            r, s = _at(points, j), _at(points, b)
            if j != i and b != a:
                cost += _turn(p, q, r) * _turn(p, q, s) < 0 and _turn(r, s, p) * _turn(r, s, q) < 0
                cost += 4 * _crowding((p + q - r - s) / 2, 0.5 * spacing)  # labels sit at the midpoints
    return cost


@inline
def _at(points: Array, node: int) -> complex:
    return complex(points[node, 0], points[node, 1])


@inline
def _crowding(gap: complex, wanted: float) -> float:
    return max(1 - (gap.real**2 + gap.imag**2) / wanted**2, 0.0) ** 2


@inline
def _in_the_way(point: complex, p: complex, q: complex, spacing: float, barrier: float) -> float:
    """A link that runs through a node would seem to end there, which is worse than many crossings."""
    gap = _from_segment(point, p, q)
    return 5 * _crowding(gap, 0.5 * spacing) + barrier * _crowding(gap, 0.2 * spacing)


@inline
def _turn(p: complex, q: complex, r: complex) -> float:
    return ((q - p).conjugate() * (r - p)).imag


@inline
def _from_segment(point: complex, p: complex, q: complex) -> complex:
    line = q - p
    along = (line.conjugate() * (point - p)).real / (line.real**2 + line.imag**2 + 1e-12)
    return point - p - min(max(along, 0.0), 1.0) * line
