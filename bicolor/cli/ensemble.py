"""The flags that name an ensemble."""

import functools
from collections.abc import Callable
from typing import Any

import click

from bicolor.ensemble import FAMILIES, ensemble_of
from bicolor.inputs import DEGREE, EDGE_SIZE

from .options import declared

DEGREE_HELP = f"{DEGREE.meaning}: {DEGREE.allowed}. With poisson it is their mean, and may be fractional."

family_flag = click.option(
    "--ensemble",
    "family",
    type=click.Choice(list(FAMILIES)),
    default="regular",
    is_eager=True,
    help="Equal degrees, or hyperedges drawn independently.",
)


def check_one_degree(L: object, alpha: object) -> None:
    if (L is None) == (alpha is None):
        raise click.UsageError(
            "Missing option '-L' or '--alpha'." if L is None else "Give -L or --alpha, not both."
        )


def ensemble_flags(command: Callable[..., None]) -> Any:
    """-K, -L, --alpha and --ensemble reach the command as one value, ``ensemble``."""

    @declared(EDGE_SIZE, "-K", "K", required=True)
    @click.option("-L", "L", metavar="NUMBER", help=DEGREE_HELP)
    @click.option("--alpha", metavar="NUMBER", help="Constraints per variable, in place of L = K·alpha.")
    @family_flag
    @functools.wraps(command)
    def with_ensemble(K: int, L: str | None, alpha: str | None, family: str, **others: Any) -> None:
        check_one_degree(L, alpha)
        command(ensemble=ensemble_of(K, L, family, alpha), **others)

    return with_ensemble
