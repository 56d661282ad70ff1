"""Flags made from declared parameters."""

import ast
from collections.abc import Callable
from typing import Any

import click

from bicolor.custom.choice import algorithms_of, load_algorithm
from bicolor.inputs import TIME_LIMIT, InputError, Parameter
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


class Algorithms(click.ParamType):
    """A built-in name, one of ``also``, or FILE.py:NAME. With ``many``, a tuple from a list with commas."""

    def __init__(self, many: bool = False, also: tuple[str, ...] = ()) -> None:
        self.many, self.also = many, also
        self.name = "name,..." if many else "name"
        self.help = f"{'Any' if many else 'One'} of {', '.join([*ALGORITHMS, *also])}, or FILE.py:NAME."

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        if not self.many:
            return load_algorithm(value, self.also)
        listed = value.split(",") if isinstance(value, str) else value
        return algorithms_of([load_algorithm(each, self.also) for each in listed], self.also)


def declared(parameter: Parameter, *names: str, many: bool = False, **settings: Any) -> Decorator:
    if not settings.get("required"):
        settings.setdefault("default", parameter.default)
    settings.setdefault("help", f"{parameter.meaning}: {parameter.allowed}.")
    return click.option(*names, type=Declared(parameter, many), **settings)


def algorithms_flag(default: str | None, *also: str) -> Decorator:
    kind = Algorithms(many=True, also=also)
    return click.option("--algorithms", "--algorithm", type=kind, default=default, help=kind.help)


def algorithm_flags(command: Any) -> Any:
    """One flag for each parameter name. Its range depends on the algorithm, so the driver checks it."""
    users: dict[str, list[tuple[str, Parameter]]] = {}
    for algorithm in ALGORITHMS.values():
        for parameter in algorithm.parameters:
            users.setdefault(parameter.name, []).append((algorithm.name, parameter))
    command = click.option(
        "--set", "settings", multiple=True, metavar="NAME=VALUE", help="A keyword of your own function."
    )(command)
    for name, uses in reversed(users.items()):
        defaults = ", ".join(f"{algorithm}: {parameter.default:g}" for algorithm, parameter in uses)
        flag = "--" + name.replace("_", "-")
        command = click.option(flag, name, metavar="NUMBER", help=f"{uses[0][1].meaning} ({defaults}).")(
            command
        )
    return command


def given(flags: dict[str, Any]) -> dict[str, Any]:
    """The parameters that ``algorithm_flags`` gathered."""
    texts = {name: value for name, value in flags.items() if value is not None and name != "settings"}
    for setting in flags.get("settings", ()):
        name, equals, texts[name] = setting.partition("=")
        if not (name and equals):
            raise InputError(f"--set {setting} is not allowed: write --set NAME=VALUE.")
    return {name: _literal(text) for name, text in texts.items()}


def _literal(text: str) -> Any:
    """The Python value that the text spells, or else the text."""
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError):
        return text


algorithm_flag = click.option("--algorithm", type=Algorithms(), default="auto", help=Algorithms().help)
time_limit_flag = declared(
    TIME_LIMIT,
    "--time-limit",
    default=None,
    help=f"Seconds for a search; {TIME_LIMIT.default:g} by default. If given, annealing fits its Δβ to it.",
)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
