"""The page's only state. Every value enters through ``assign``, whether typed, dragged or in a link."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import param

from bicolor import inputs
from bicolor.clusters.profile import DISTANCE
from bicolor.ensemble import nearest_size
from bicolor.inputs import InputError, Parameter, choose
from bicolor.landscape.methods import LINK_POPULATION
from bicolor.landscape.population.dynamics import SAMPLERS
from bicolor.solvers.registry import ALGORITHMS
from bicolor.theory.closed_forms import satisfiability_threshold, typical_onset
from bicolor.theory.interpolation import NODES

from ..serving import limits
from ..small.settings import SMALL_CHOICES, SMALL_NUMBERS

VIEWS = {
    "explore": "Explore",
    "theory": "Theory",
    "phases": "Phases",
    "tables": "Tables",
    "algorithms": "Algorithms",
    "touch": "Small instance",
    "exact": "Exact",
    "data": "Your data",
}
METHOD_TITLES = {
    "both": "Quadrature, checked by population",
    "quadrature": "Quadrature alone",
    "population": "Population dynamics alone",
    "single-graph": "Quadrature and one hypergraph",
}
OVERLAYS = {"pi0": "π = 0", "pi1": "π = 1", "interpolation": "interpolation"}
THRESHOLDS = {"full": "Full equation", "paper": "Paper's method", "both": "Both"}

NUMBERS = {
    "K": inputs.EDGE_SIZE,
    "L": inputs.DEGREE,
    "m": inputs.PARISI,
    "Np": limits.capped(inputs.POPULATION, limits.MOST_FIELDS),
    "link_Np": replace(LINK_POPULATION, name="N_p per link", high=1000),
    "N": limits.capped(inputs.VERTICES, limits.MOST_VERTICES),
    "seed": replace(inputs.SEED, high=2**31),
    "Nm": NODES,
    "runs": limits.capped(inputs.RUNS, 50),
    "time_limit": limits.capped(replace(inputs.TIME_LIMIT, default=120.0), limits.MOST_SECONDS),
    "d": DISTANCE,
    "step": Parameter("step", 0, 0, 8, "Step of the tour; 0 for none"),
    **SMALL_NUMBERS,
}
TUNING = {f"{a.name}.{p.name}": p for a in ALGORITHMS.values() for p in a.parameters}
_AUTOMATIC_LINKS = 2_000_000


def _one_of(name: str, options: Any) -> Callable[[Any], str]:
    return lambda value: choose(name, str(value), options)


def _some_of(name: str, options: Any) -> Callable[[Any], tuple[str, ...]]:
    def parse(value: Any) -> tuple[str, ...]:
        items = filter(None, value.split(",")) if isinstance(value, str) else value
        return tuple(dict.fromkeys(choose(name, str(item), options) for item in items))

    return parse


def _switch(name: str) -> Callable[[Any], bool]:
    return lambda value: value if isinstance(value, bool) else choose(name, str(value), ("0", "1")) == "1"


def _optional(parameter: Parameter) -> Callable[[Any], Any]:
    return lambda value: None if value in (None, "") else parameter.check(value)


def _ensemble(value: Any) -> tuple[int, ...]:
    items = list(filter(None, value.split(",")) if isinstance(value, str) else value)
    if len(items) not in (0, 2):
        raise InputError(f"pin = {str(value)[:40]} is not allowed: it must be K,L.")
    return tuple(NUMBERS[name].check(item) for name, item in zip("KL", items, strict=False))


_PARSERS: dict[str, Callable[[Any], Any]] = {
    **{name: parameter.check for name, parameter in (NUMBERS | TUNING).items()},
    "N": _optional(NUMBERS["N"]),
    "d": _optional(NUMBERS["d"]),
    "view": _one_of("view", VIEWS),
    "method": _one_of("method", METHOD_TITLES),
    "sampler": _one_of("sampler", SAMPLERS),
    "algorithm": _one_of("algorithm", ALGORITHMS),
    "thresholds": _one_of("thresholds", THRESHOLDS),
    "overlays": _some_of("overlays", OVERLAYS),
    "compare": _some_of("compare", ALGORITHMS),
    **{name: _one_of(name, options) for name, options in SMALL_CHOICES.items()},
    "pin": _ensemble,
    **{name: _switch(name) for name in ("large_K", "compared", "present")},
}


def _number(name: str) -> param.Parameter:
    return param.Parameter(NUMBERS[name].default)


class Settings(param.Parameterized):
    """The names are the keys of the URL."""

    view = param.String("explore")
    K = _number("K")
    L = _number("L")
    m = _number("m")
    Np = _number("Np")
    algorithm = param.String("auto")
    N = param.Parameter(None, doc="None: a size that suits the algorithm")
    seed = _number("seed")
    method = param.String("both")
    sampler = param.String("efficient")
    link_Np = _number("link_Np")
    overlays = param.Parameter(())
    Nm = _number("Nm")
    thresholds = param.String("full")
    large_K = param.Boolean(False)
    compare = param.Parameter(("bpr-tuned", "spd"))
    runs = _number("runs")
    time_limit = _number("time_limit")
    d = param.Parameter(None)
    compared = param.Boolean(False, doc="Whether opening the link runs the comparison")
    pin = param.Parameter((), doc="(K, L) of a curve kept for comparison")
    step = _number("step")
    present = param.Boolean(False)
    tuning = param.Dict({}, doc="'algorithm.parameter' → value, where it differs from the default")

    def value(self, key: str) -> Any:
        return self.tuning.get(key, TUNING[key].default) if key in TUNING else getattr(self, key)

    def assign(self, key: str, value: Any) -> None:
        """Set one value, or raise InputError and change nothing. A new K keeps L/L_s."""
        values = {key: value} | ({"compared": False} if key in ("view", "K", "L") else {})
        if key == "K" and (K := _PARSERS["K"](value)) != self.K:
            L = round(self.L * satisfiability_threshold(K) / satisfiability_threshold(self.K))
            values["L"] = min(max(L, NUMBERS["L"].low), NUMBERS["L"].high)
        if problems := self.load(values):
            raise InputError(problems[0])

    def load(self, values: Mapping[str, Any], reset: bool = False) -> list[str]:
        """Set every good value at once, and return a message for each bad one."""
        changes = {name: self.param[name].default for name in self.param if reset and name != "name"}
        tuning, problems = {} if reset else dict(self.tuning), []
        for key, text in values.items():
            try:
                if key not in _PARSERS:
                    raise InputError(f"There is no setting called {key[:40]}.")
                (tuning if key in TUNING else changes)[key] = _PARSERS[key](text)
            except InputError as error:
                problems.append(str(error))
        changes["tuning"] = {key: value for key, value in tuning.items() if value != TUNING[key].default}
        self.param.update(**changes)
        return problems

    def as_text(self) -> dict[str, str]:
        """What ``load`` needs to bring this state back: the main settings, and any other that was changed."""
        always = ("view", "K", "L", "m", "Np", "algorithm", "seed")
        changed = [
            key for key in self.param if key in _PARSERS and self.value(key) != self.param[key].default
        ]
        return {key: as_text(self.value(key)) for key in (*always, *changed, *self.tuning)}

    def degree_range(self) -> tuple[int, int]:
        """For the slider: from below the first clusters to beyond the last solution."""
        low, high = (
            math.floor(0.8 * typical_onset(self.K)),
            math.ceil(1.06 * satisfiability_threshold(self.K)),
        )
        return min(low, self.L), max(high, self.L)

    def satisfiable(self) -> bool:
        return satisfiability_threshold(self.K) > self.L

    def size(self, links: int | None = None, planted: bool = False) -> tuple[int, str]:
        """The N to use, and a note if it is not the one asked for. ``links`` sizes an automatic N."""
        most = min(limits.MOST_LINKS // self.L, limits.MOST_VERTICES)
        wanted = self.N or min(
            int(NUMBERS["N"].default), (links or _AUTOMATIC_LINKS) // self.L, most - self.K
        )
        N = nearest_size(self.K, self.L, wanted, planted)
        if N * self.L > limits.MOST_LINKS:
            raise InputError(
                f"N = {N} at L = {self.L} makes {N * self.L} links, and this server allows "
                f"{limits.MOST_LINKS}: N must be from {self.K} to {most}."
            )
        if wanted == N:
            return N, ""
        reason = (
            "N·L must be a multiple of K" if wanted >= 2 * self.K else "a smaller one has no such hypergraph"
        )
        return N, f"N moves from {wanted} to {N}: {reason}."

    def parameters(self, algorithm: str) -> tuple[tuple[str, float], ...]:
        return tuple((p.name, self.value(f"{algorithm}.{p.name}")) for p in ALGORITHMS[algorithm].parameters)


for _name, _options in SMALL_CHOICES.items():
    Settings.param.add_parameter(_name, param.String(_options[0]))
for _name in SMALL_NUMBERS:
    Settings.param.add_parameter(_name, _number(_name))


def as_text(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    if isinstance(value, bool | float):
        return f"{value:.12g}"
    return "" if value is None else str(value)
