"""The commands about the ensemble."""

import dataclasses
import math
import time
from typing import Any

import click

from bicolor.inputs import DEGREE, EDGE_SIZE, PARISI, POPULATION, SEED, VERTICES
from bicolor.landscape import methods
from bicolor.landscape.population.dynamics import SAMPLERS
from bicolor.theory.interpolation import NODES
from bicolor.theory.thresholds import MEANINGS

from .options import declared, json_flag
from .output import follow, print_json, print_table


@click.command()
@declared(EDGE_SIZE, "-K", "K", required=True)
@click.option("--method", type=click.Choice(list(methods.THRESHOLD_METHODS)), default="paper")
@json_flag
def thresholds(K: int, method: str, as_json: bool) -> None:
    """The degrees L at which the phases change."""
    found = dataclasses.asdict(methods.thresholds(K, method))
    if as_json:
        print_json(found | {"method": method})
    else:
        rows = [
            (name, found[name], found[name] and math.ceil(found[name]), text)
            for name, text in MEANINGS.items()
        ]
        print_table(("", "root", "next integer", "meaning"), rows)


@click.command()
@declared(EDGE_SIZE, "-K", "K", required=True)
@declared(DEGREE, "-L", "L", required=True)
@declared(PARISI, "--m", "m", many=True, default=None, help="Values of m.  [default: the whole curve]")
@click.option("--method", type=click.Choice(methods.METHODS), default="quadrature")
@declared(POPULATION, "--population", default=None, help="N_p.  [default: 20000; 100 for single-graph]")
@declared(VERTICES, "-N", "N", default=None, help="Variables, for single-graph.  [default: near 10000]")
@click.option("--sampler", type=click.Choice(SAMPLERS), default="efficient", help="For population.")
@declared(NODES, "--nodes")
@declared(SEED, "--seed")
@json_flag
def landscape(as_json: bool, **request: Any) -> None:
    """The complexity Σ against the cluster entropy s."""
    snapshots = methods.stream_curve(**request)
    methods.compile_method(request["method"], request["sampler"])
    started = time.perf_counter()
    curve = follow(snapshots, lambda curve: f"{len(curve.points)} points, {curve.progress:.0%}")
    seconds = time.perf_counter() - started
    asked = curve.points if request["m"] is None else [p for m in request["m"] if (p := curve.at(m))]
    points = [dataclasses.asdict(point) | {"F": point.F} for point in asked]
    if as_json:
        head = {"K": curve.K, "L": curve.L, "method": curve.method, "m_f": curve.m_f, "m_s": curve.m_s}
        print_json(head | {"seconds": seconds, "points": points})
        return
    columns = ("m", "s", "s_error", "sigma", "sigma_error", "frozen", "status")
    print_table(columns, ([point[column] for column in columns] for point in points))
    click.echo()
    print_table(
        None, [row for row in (("m_f", curve.m_f), ("m_s", curve.m_s), ("seconds", seconds)) if row[1]]
    )
