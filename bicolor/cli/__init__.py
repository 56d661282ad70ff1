"""The command line: parse, call, print.

Exit status: 0 done, 1 no colouring found, 2 bad input or too little memory, 3 a task failed,
130 interrupted.
"""

import sys

import click

from bicolor.inputs import InputError

from .exact import enumerate_solutions
from .experiments import compare
from .frontier import frontier
from .instances import analyse, complexity, convert, generate, info, solve
from .serve import page, serve
from .sweep import sweep
from .theory import landscape, thresholds


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:  # Click would exit with 1, which means something else here
            click.echo("Stopped.", err=True)
            sys.exit(130)


@click.group(
    cls=_Commands,
    commands=[
        serve,
        page,
        thresholds,
        landscape,
        generate,
        info,
        convert,
        solve,
        analyse,
        complexity,
        compare,
        enumerate_solutions,
        sweep,
        frontier,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(package_name="bicolor")
def commands() -> None:
    """A laboratory for the solution space of hypergraph bicoloring (NAE-SAT)."""


def main() -> None:
    try:
        commands(prog_name="bicolor")
    except (InputError, OSError) as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
    except MemoryError:
        click.echo("Error: there is not enough memory for this input.", err=True)
        sys.exit(2)
