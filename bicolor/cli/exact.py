"""``bicolor enumerate``."""

from pathlib import Path

import click

from bicolor.clusters.components import stream_clusters
from bicolor.clusters.enumeration import MOST_SOLUTIONS, MOST_VARIABLES

from .files import PATH, drop_flag, format_flag, read
from .options import json_flag
from .output import follow, print_json, print_table

_ROWS = 20


@click.command("enumerate", epilog=f"At most {MOST_VARIABLES} vertices and {MOST_SOLUTIONS:,} solutions.")
@click.argument("file", type=PATH)
@format_flag
@drop_flag
@json_flag
def enumerate_solutions(file: Path, format: str | None, drop: bool, as_json: bool) -> None:
    """Count all solutions of a small hypergraph, and their clusters under single flips."""
    found = follow(stream_clusters(read(file, format, drop)), lambda now: "enumerating")
    assert found is not None
    sizes, frozen = found.sizes.tolist(), found.frozen_variables.tolist()
    if as_json:
        print_json({"solutions": len(found.codes), "clusters": sizes, "frozen_variables": frozen})
        return
    print_table(None, [("solutions", len(found.codes)), ("clusters", len(sizes))])
    if sizes:
        click.echo()
        rows = [(i + 1, size, frozen[i], found.pattern(i)) for i, size in enumerate(sizes[:_ROWS])]
        print_table(("cluster", "size", "frozen", "frozen colours, by vertex"), rows)
    if len(sizes) > _ROWS:
        click.echo(f"These are the {_ROWS} largest; --json lists all {len(sizes)}.")
