"""Flags made from declared parameters."""

from collections.abc import Callable
from typing import Any

import click

from bicolor.inputs import TIME_LIMIT, Parameter
from bicolor.solvers.registry import ALGORITHMS

Decorator = Callable[[Any], Any]


class Declared(click.ParamType):
    """Checks a value, or with ``many`` a comma-separated list. An InputError passes through to ``main``."""

    def __init__(self, parameter: Parameter, many: bool = False) -> None:
        self.parameter, self.many = parameter, many
        self.name = ("integer" if parameter.integer else "number") + (",..." if many else "")

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        if self.many:
            return [self.parameter.check(item) for item in str(value).split(",")]
        return self.parameter.check(value)


def declared(parameter: Parameter, *names: str, many: bool = False, **settings: Any) -> Decorator:
    if not settings.get("required"):
        settings.setdefault("default", parameter.default)
    settings.setdefault("help", f"{parameter.meaning}: {parameter.allowed}.")
    return click.option(*names, type=Declared(parameter, many), **settings)


def algorithm_flags(command: Any) -> Any:
    """One flag for each parameter name. Its range depends on the algorithm, so the driver checks it."""
    users: dict[str, list[tuple[str, Parameter]]] = {}
    for algorithm in ALGORITHMS.values():
        for parameter in algorithm.parameters:
            users.setdefault(parameter.name, []).append((algorithm.name, parameter))
    for name, uses in reversed(users.items()):
        defaults = ", ".join(f"{algorithm}: {parameter.default:g}" for algorithm, parameter in uses)
        flag = "--" + name.replace("_", "-")
        command = click.option(flag, name, metavar="NUMBER", help=f"{uses[0][1].meaning} ({defaults}).")(
            command
        )
    return command


def given(flags: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}


time_limit_flag = declared(
    TIME_LIMIT,
    "--time-limit",
    default=None,
    help=f"Seconds for a search; {TIME_LIMIT.default:g} by default. If given, annealing fits its Δβ to it.",
)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
