"""The commands about one hypergraph."""

import dataclasses
import sys
import time
from pathlib import Path
from typing import Any

import click

from bicolor.clusters.analysis import stream_analysis
from bicolor.clusters.profile import DISTANCE, stream_entropy_at
from bicolor.ensemble import Ensemble
from bicolor.formats import (
    FORMATS,
    read_hypergraph,
    read_solution,
    registry,
    write_hypergraph,
    write_solution,
)
from bicolor.formats.files import check_writable
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import PARISI, SEED, TIME_LIMIT, VERTICES, InputError
from bicolor.landscape.methods import LINK_POPULATION, compile_method, stream_graph_curve
from bicolor.solvers.driver import THREADS, fitted_parameters, stream_search
from bicolor.solvers.registry import ALGORITHMS

from .ensemble import ensemble_flags
from .options import algorithm_flags, declared, given, json_flag, time_limit_flag
from .output import follow, note, print_json, print_table

PATH = click.Path(path_type=Path, dir_okay=False)


drop_flag = click.option(
    "--drop-singletons", "drop", is_flag=True, help="Leave out hyperedges of one vertex."
)

format_flag = click.option(
    "--format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    metavar="NAME",
    help=f"Read the hypergraph as: {', '.join(FORMATS)}.  [default: by its content]",
)


def _read(file: Path, format: str | None, drop: bool) -> Hypergraph:
    graph = read_hypergraph(file, format=format)
    if drop:
        graph = graph.without_singletons()
    for message in graph.notes:
        note(message)
    if graph.describe_singletons():
        note("--drop-singletons leaves such hyperedges out.")
    return graph


def _check_output(output: Path, other: Path | None = None) -> None:
    """The output is a hypergraph, or else a solution of the hypergraph in ``other``."""
    check_writable(output)
    if other and output.resolve() == other.resolve():
        raise InputError(f"{output} holds the hypergraph, so the solution needs another file.")
    (registry.solution_extension if other else registry.renderer)(output.name)


def _report(result: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(result)
    else:
        print_table(None, (row for row in result.items() if not isinstance(row[1], dict | list)))


@click.command()
@ensemble_flags
@declared(VERTICES, "-N", "N", required=True)
@declared(SEED, "--seed")
@click.option("-o", "--output", type=PATH, required=True, help="The extension picks the format.")
@click.option("--planted", type=PATH, help="Build the hypergraph around a colouring, and write that here.")
@json_flag
def generate(
    ensemble: Ensemble, N: int, seed: int, output: Path, planted: Path | None, as_json: bool
) -> None:
    """Write a random hypergraph."""
    _check_output(output)
    if planted:
        _check_output(planted, output)
        graph, colouring = ensemble.planted(N, seed)
        write_solution(graph, colouring, planted)
    else:
        graph = ensemble.hypergraph(N, seed)
    write_hypergraph(graph, output)
    _report({"file": str(output), "vertices": graph.N, "hyperedges": graph.M}, as_json)


@click.command()
@click.argument("file", type=PATH)
@format_flag
@drop_flag
@json_flag
def info(file: Path, format: str | None, drop: bool, as_json: bool) -> None:
    """The size of a hypergraph, and the format that it was read in."""
    graph = _read(file, format, drop)
    result: dict[str, Any] = {
        "format": graph.format,
        "vertices": graph.N,
        "hyperedges": graph.M + graph.empty_edges,
        "links": len(graph.members),
        "singletons": int((graph.sizes == 1).sum()),
        "regular": graph.regular is not None,
        "notes": list(graph.notes),
    }
    for name, values in (("size", graph.sizes), ("degree", graph.degrees)):
        result[f"min_{name}"] = int(values.min()) if len(values) else None
        result[f"max_{name}"] = int(values.max()) if len(values) else None
    _report(result, as_json)


@click.command()
@click.argument("file", type=PATH)
@click.option("-o", "--output", type=PATH, required=True, help="The extension picks the format.")
@format_flag
@drop_flag
@json_flag
def convert(file: Path, output: Path, format: str | None, drop: bool, as_json: bool) -> None:
    """Write a hypergraph in another format, such as CNF for a SAT solver."""
    _check_output(output)
    graph = _read(file, format, drop)
    write_hypergraph(graph, output)
    _report({"file": str(output), "vertices": graph.N, "hyperedges": graph.M}, as_json)


@click.command()
@click.argument("file", type=PATH)
@click.option("--algorithm", type=click.Choice(list(ALGORITHMS)), default="auto")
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
    algorithm: str,
    seed: int,
    time_limit: float | None,
    threads: int,
    output: Path | None,
    format: str | None,
    drop: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Search for a colouring with no single-coloured hyperedge."""
    if output:
        _check_output(output, file)
    graph = _read(file, format, drop)
    values = fitted_parameters(graph, algorithm, time_limit, given(flags))
    search = stream_search(graph, algorithm, seed, time_limit or TIME_LIMIT.default, threads, **values)
    found = follow(search, lambda now: f"{now.stage}: {now.current} violated, best {now.violated}")
    result = {
        "solved": found.solved,
        "violated": found.violated,
        "failure": graph.describe_singletons() or found.failure or None,
        "format": graph.format,
        "algorithm": algorithm,
        **({"beta_step": values["beta_step"]} if "beta_step" in values else {}),
        "sweeps": found.sweeps,
        "seconds": found.seconds,
        "colouring": dict(zip(graph.labels, found.colouring.tolist(), strict=True)),
    }
    try:
        if output:
            write_solution(graph, found.colouring, output)
    finally:  # a full disk must not cost the result
        _report(result, as_json)
    sys.exit(0 if found.solved else 1)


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
    graph = _read(file, format, drop)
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
    _report(result, as_json)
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
    snapshots = stream_graph_curve(_read(file, format, drop), m, population, seed)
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
