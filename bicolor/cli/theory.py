"""The commands about the ensemble."""

import dataclasses
import math
import time
from typing import Any

import click

from bicolor.inputs import DEGREE, EDGE_SIZE, PARISI, POPULATION, SEED, VERTICES, InputError
from bicolor.landscape import methods
from bicolor.landscape.equilibrium import equilibrium
from bicolor.landscape.population.dynamics import SAMPLERS
from bicolor.landscape.stability import FACTORS, stability_at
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
@click.option(
    "--branch",
    type=click.Choice(methods.BRANCHES),
    default="frozen",
    help="The solution reached from frozen fields, or from weak ones.",
)
@click.option("--stability", is_flag=True, help="Add each point's growth factors: above 1, 1RSB is unstable.")
@json_flag
def landscape(stability: bool, as_json: bool, **request: Any) -> None:
    """The complexity Σ against the cluster entropy s, and the phase."""
    if stability and request["method"] != "quadrature":
        raise InputError(f"--stability needs the method quadrature, not {request['method']}.")
    snapshots = methods.stream_curve(**request)
    methods.compile_method(request["method"], request["sampler"])
    started = time.perf_counter()
    curve = follow(snapshots, lambda curve: f"{len(curve.points)} points, {curve.progress:.0%}")
    seconds = time.perf_counter() - started
    asked = curve.points if request["m"] is None else [p for m in request["m"] if (p := curve.at(m))]
    points = [dataclasses.asdict(point) | {"F": point.F} for point in asked]
    columns = ["m", "s", "s_error", "sigma", "sigma_error", "frozen", "status"]
    if stability:
        columns += [*FACTORS, "stable"]
        for row, point in zip(points, asked, strict=True):
            found = stability_at(curve.K, curve.L, point, curve.branch)
            row |= {name: getattr(found, name) for name in (*FACTORS, "stable")}
    state = equilibrium(curve.K, curve.L)
    summary = {
        "m_f": curve.m_f,
        "m_s": curve.m_s,
        "phase": state and state.phase.value,
        "weakly": state and state.weakly,
        "total_entropy": state and state.entropy,
        "seconds": seconds,
    }
    if as_json:
        head = {"K": curve.K, "L": curve.L, "method": curve.method, "branch": curve.branch}
        print_json(head | summary | {"points": points})
        return
    print_table(columns, ([point[column] for column in columns] for point in points))
    click.echo()
    if summary.pop("weakly"):
        summary["phase"] = f"weakly {summary['phase']}"
    print_table(None, [row for row in summary.items() if row[1]])
