"""The commands that compute on one hypergraph."""

import contextlib
import dataclasses
import sys
import time
from pathlib import Path
from typing import Any

import click

from bicolor.clusters.analysis import stream_analysis
from bicolor.clusters.profile import DISTANCE, stream_entropy_at
from bicolor.custom.base import Custom
from bicolor.formats import listed_hyperedges, read_solution, write_solution
from bicolor.formats.listing import Listed
from bicolor.inputs import PARISI, SEED, TIME_LIMIT
from bicolor.landscape.methods import LINK_POPULATION, compile_method, stream_graph_curve
from bicolor.solvers.driver import THREADS, fitted_parameters, stream_search

from .files import PATH, check_output, drop_flag, format_flag, read
from .options import algorithm_flag, algorithm_flags, declared, given, json_flag, time_limit_flag
from .output import follow, note, print_json, print_table, report

_MOST_SHOWN = 50  # hyperedges of a conflict, outside JSON


@click.command()
@click.argument("file", type=PATH)
@algorithm_flag
@declared(SEED, "--seed")
@time_limit_flag
@declared(THREADS, "--threads")
@click.option("-o", "--output", type=PATH, help="Write the best colouring here.")
@format_flag
@drop_flag
@json_flag
@algorithm_flags
def solve(
    file: Path,
    algorithm: str | Custom,
    seed: int,
    time_limit: float | None,
    threads: int,
    output: Path | None,
    format: str | None,
    drop: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Search for a colouring with no single-coloured hyperedge, or a proof that there is none."""
    if output:
        check_output(output, file)
    graph = read(file, format, drop)
    values = fitted_parameters(graph, algorithm, time_limit, given(flags))
    search = stream_search(graph, algorithm, seed, time_limit or TIME_LIMIT.default, threads, **values)
    with contextlib.closing(search):
        found = follow(search, lambda now: f"{now.stage}: {now.current} violated, best {now.violated}")
    conflict = listed_hyperedges(graph, found.conflict.edges) if found.conflict else []
    result = {
        "solved": found.solved,
        "impossible": found.impossible,
        "conflict": [edge.place for edge in conflict],
        "conflict_lines": [edge.line for edge in conflict],
        **({"conflict_is_minimal": found.conflict.minimal} if found.conflict else {}),
        "violated": found.violated,
        "failure": graph.describe_singletons() or found.failure or None,
        "format": graph.format,
        "algorithm": str(algorithm),
        **({"beta_step": values["beta_step"]} if "beta_step" in values else {}),
        "sweeps": found.sweeps,
        "seconds": found.seconds,
        "colouring": dict(zip(graph.labels, found.colouring.tolist(), strict=True)),
    }
    try:
        if output:
            write_solution(graph, found.colouring, output)
    finally:  # a full disk must not cost the result
        report(result, as_json)
        if conflict and not as_json:
            _print_conflict(conflict)
    sys.exit(0 if found.solved else 1)


def _print_conflict(conflict: list[Listed]) -> None:
    many = len(conflict) > 1
    click.echo(
        f"\nThese {len(conflict)} hyperedges have no colouring together:"
        if many
        else "\nThis has no colouring:"
    )
    for edge in conflict[:_MOST_SHOWN]:
        click.echo(f"  {edge}")
    if len(conflict) > _MOST_SHOWN:
        click.echo(f"  and {len(conflict) - _MOST_SHOWN} more, which --json lists.")


@click.command()
@click.argument("file", type=PATH)
@click.argument("solution", type=PATH)
@declared(DISTANCE, "--distance", default=None, help="Also give s at this distance d.")
@format_flag
@drop_flag
@json_flag
def analyse(
    file: Path, solution: Path, distance: float | None, format: str | None, drop: bool, as_json: bool
) -> None:
    """A solution's frozen variables, and the entropy s(d) around it."""
    graph = read(file, format, drop)
    colouring = read_solution(solution, graph)
    found = follow(stream_analysis(graph, colouring), lambda now: "whitening and s(d)")
    whitening, profile = found.whitening, found.profile
    if found.violated:
        note("the colouring is no solution, so it lies in no cluster.")
    points = [point._asdict() for point in profile.points] if profile else []
    result: dict[str, Any] = {
        "violated": found.violated,
        "frozen_variables": whitening and whitening.frozen_variables,
        "whitening_rounds": whitening and whitening.rounds,
        "whitened": whitening.fractions.tolist() if whitening else [],
        "s_star": profile and profile.s_star,
        "s_star_is_lower_estimate": profile and not profile.reached_maximum,
        "s_extrapolated": profile and profile.extrapolated and profile.extrapolated.s,
        "s_summed": profile and profile.s_summed,
        "ending": profile and profile.ending,
        "profile": points,
    }
    if distance is not None and not found.violated:
        point = follow(stream_entropy_at(graph, colouring, distance), lambda now: f"s at d = {distance}")
        result["s_at_distance"] = point and point.s
        if point is None:
            note(f"BP did not converge at d = {distance}.")
    report(result, as_json)
    if points and not as_json:
        click.echo()
        print_table(("x", "d", "s"), (list(point.values()) for point in points))


@click.command()
@click.argument("file", type=PATH)
@declared(PARISI, "--m", "m", many=True, default=None, help="Values of m.  [default: the whole curve]")
@declared(LINK_POPULATION, "--population")
@declared(SEED, "--seed")
@format_flag
@drop_flag
@json_flag
def complexity(
    file: Path,
    m: list[float] | None,
    population: int,
    seed: int,
    format: str | None,
    drop: bool,
    as_json: bool,
) -> None:
    """A hypergraph's own Σ(s), by population dynamics on each of its links."""
    snapshots = stream_graph_curve(read(file, format, drop), m, population, seed)
    compile_method("single-graph", "efficient")
    started = time.perf_counter()
    curve = follow(snapshots, lambda curve: f"{len(curve.points)} points, {curve.progress:.0%}")
    seconds = time.perf_counter() - started
    asked = curve.points if m is None else [point for value in m if (point := curve.at(value))]
    points = [dataclasses.asdict(point) for point in asked]
    if as_json:
        print_json({"method": curve.method, "seconds": seconds, "points": points})
    else:
        columns = ("m", "s", "s_error", "sigma", "sigma_error", "frozen", "status")
        print_table(columns, ([point[column] for column in columns] for point in points))
