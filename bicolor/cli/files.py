"""The commands that write and describe hypergraphs' files, and what every command that reads one shares."""

from pathlib import Path
from typing import Any

import click

from bicolor.ensemble import Ensemble
from bicolor.ensemble.recipe import Recipe
from bicolor.formats import (
    FORMATS,
    hypergraph_bytes,
    read_quietly,
    registry,
    write_hypergraph,
    write_solution,
)
from bicolor.formats.files import check_writable, write_atomically
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import SEED, VERTICES, InputError

from .ensemble import ensemble_flags
from .options import declared, json_flag
from .output import note, report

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


def read(file: Path, format: str | None, drop: bool) -> Hypergraph:
    graph = read_quietly(file, format=format)
    if drop:
        graph = graph.without_singletons()
    for message in graph.notes:
        note(message)
    if graph.describe_singletons():
        note("--drop-singletons leaves such hyperedges out.")
    return graph


def check_output(output: Path, other: Path | None = None, signed: bool = False) -> None:
    """The output is a hypergraph, or else a solution of the hypergraph in ``other``."""
    check_writable(output)
    # On macOS and Windows, names that differ only in case are one file.
    if other and str(output.resolve()).casefold() == str(other.resolve()).casefold():
        raise InputError(f"{output} holds the hypergraph, so the solution needs another file.")
    if other:
        registry.solution_extension(output.name)
    else:
        registry.renderer(output.name, signed)


@click.command()
@ensemble_flags
@declared(VERTICES, "-N", "N", required=True)
@declared(SEED, "--seed")
@click.option("-o", "--output", type=PATH, required=True, help="The extension picks the format.")
@click.option("--planted", type=PATH, help="Build the hypergraph around a colouring, and write that here.")
@click.option("--signed", is_flag=True, help="Give each link a random sign. Only .cnf holds signs.")
@json_flag
def generate(
    ensemble: Ensemble, N: int, seed: int, output: Path, planted: Path | None, signed: bool, as_json: bool
) -> None:
    """Write a random hypergraph."""
    check_output(output, signed=signed)
    if planted:
        check_output(planted, output)
    recipe = Recipe(ensemble, N, seed, planted is not None, signed)
    graph, colouring = recipe.draw()
    data = hypergraph_bytes(graph, output.name, recipe.origin)
    if planted:
        write_solution(graph, colouring, planted)
    write_atomically(output, data)
    report({"file": str(output), "vertices": graph.N, "hyperedges": graph.M}, as_json)


@click.command()
@click.argument("file", type=PATH)
@format_flag
@drop_flag
@json_flag
def info(file: Path, format: str | None, drop: bool, as_json: bool) -> None:
    """The size of a hypergraph, and the format that it was read in."""
    graph = read(file, format, drop)
    result: dict[str, Any] = {
        "format": graph.format,
        "vertices": graph.N,
        "hyperedges": graph.M + graph.empty_edges,
        "links": len(graph.members),
        "singletons": int((graph.sizes == 1).sum()),
        "signed": graph.signed,
        "regular": graph.regular is not None,
        "notes": list(graph.notes),
    }
    for name, values in (("size", graph.sizes), ("degree", graph.degrees)):
        result[f"min_{name}"] = int(values.min()) if len(values) else None
        result[f"max_{name}"] = int(values.max()) if len(values) else None
    report(result, as_json)


@click.command()
@click.argument("file", type=PATH)
@click.option("-o", "--output", type=PATH, required=True, help="The extension picks the format.")
@format_flag
@drop_flag
@json_flag
def convert(file: Path, output: Path, format: str | None, drop: bool, as_json: bool) -> None:
    """Write a hypergraph in another format, such as CNF for a SAT solver."""
    check_output(output)
    graph = read(file, format, drop)
    write_hypergraph(graph, output)
    report({"file": str(output), "vertices": graph.N, "hyperedges": graph.M}, as_json)
