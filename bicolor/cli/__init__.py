"""The command line: parse, call, print.

Exit status: 0 done, 1 no colouring found, 2 bad input or too little memory, 3 a task failed,
70 an internal error, 130 interrupted, 141 the reader of standard output went away.
"""

import io
import os
import sys
import traceback
import warnings
from typing import Any, NoReturn

import click

from bicolor.formats import InputWarning
from bicolor.inputs import InputError

from .course import notebooks
from .exact import enumerate_solutions
from .experiments import compare
from .files import convert, generate, info
from .frontier import frontier
from .instances import analyse, complexity, solve
from .output import note
from .serve import page, serve
from .sweep import sweep
from .theory import landscape, thresholds


class _Commands(click.Group):
    """Takes from Click the failures that it would end with status 1, which is an answer here."""

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            _fail("Stopped.", 130)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes it once more
            sys.exit(141)
        except EOFError as error:
            raise RuntimeError("Some data ended early.") from error


def _fail(message: str, status: int) -> NoReturn:
    click.echo(message, err=True)
    sys.exit(status)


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
        notebooks,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(package_name="bicolor")
def commands() -> None:
    """A laboratory for the solution space of hypergraph bicoloring (NAE-SAT)."""


def main() -> None:
    # On Windows a redirected stream takes a code page, which has no Σ and few of a user's labels.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="backslashreplace")
    show = warnings.showwarning

    def show_as_note(message: Warning | str, category: type[Warning], *place: Any) -> None:
        note(str(message)) if issubclass(category, InputWarning) else show(message, category, *place)

    warnings.showwarning = show_as_note  # type: ignore[assignment]
    try:
        commands(prog_name="bicolor")
    except (InputError, OSError) as error:
        _fail(f"Error: {error}", 2)
    except MemoryError:
        _fail("Error: there is not enough memory for this input.", 2)
    except Exception:
        _fail(f"{traceback.format_exc()}Internal error: the command has no result.", 70)
    finally:
        warnings.showwarning = show
