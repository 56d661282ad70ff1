"""A lab's settings, each declared once. The controls and the keys of a link come from them."""

import functools
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import param

from bicolor import inputs
from bicolor.clusters import growth
from bicolor.clusters.profile import DISTANCE
from bicolor.custom.choice import Choice
from bicolor.ensemble import FAMILIES, Regular, ensemble_of
from bicolor.inputs import InputError, Parameter, choose
from bicolor.landscape.irregular.dynamics import LAWS
from bicolor.landscape.methods import LINK_POPULATION
from bicolor.small import scene
from bicolor.solvers.registry import ALGORITHMS
from bicolor.success import question
from bicolor.theory.interpolation import NODES

from .machine.quotas import MOST_FIELDS, MOST_LINKS, MOST_SECONDS, MOST_VERTICES
from .teaching.lessons import TOUR

ALWAYS = ("view", "K", "L", "m", "Np", "algorithm", "seed")  # in a link, even at their defaults
_ALIASES = {"view": {"touch": "small"}, "theme": {"default": "light"}}  # in links of earlier releases
_AUTOMATIC_LINKS = 2_000_000
_ALGORITHMS = {name: algorithm.title for name, algorithm in ALGORITHMS.items()}


def _number(declared: Parameter, label: str, most: float | None = None, **more: Any) -> Any:
    high = declared.high if most is None else most
    kind, default = (param.Integer, int) if declared.integer else (param.Number, float)
    usual = {"default": default(min(declared.default, high)), "doc": declared.meaning}
    return kind(bounds=(declared.low, high), label=label, **usual | more)


def _choice(titles: Mapping[str, str], label: str, doc: str, default: Any = None) -> Any:
    """``titles`` gives each value its title. With a list as the default, several may be chosen."""
    kind = param.ListSelector if isinstance(default, list) else param.Selector
    objects = {title: value for value, title in titles.items()}
    return kind(
        objects=objects, default=next(iter(titles)) if default is None else default, label=label, doc=doc
    )


class _Checked(param.Parameter):
    """A parameter whose rule depends on the others, and so lives in ``Settings.checked``."""

    def __set__(self, owner: Any, value: Any) -> None:
        plain = isinstance(
            value, int | float | str | tuple | list | dict
        ) or not param.parameterized.resolve_ref(value)
        super().__set__(owner, owner.checked(self.name, value) if owner and plain else value)


class _Degree(_Checked, param.Number):
    pass


class Settings(param.Parameterized):
    ensemble = _choice(
        {name: name.capitalize() for name in FAMILIES}, "Ensemble", "Of the random hypergraphs"
    )
    K = _number(inputs.EDGE_SIZE, "K: variables per constraint")
    L = _Degree(
        inputs.DEGREE.default,
        bounds=(min(kind.degree.low for kind in FAMILIES.values()), inputs.DEGREE.high),
        step=1,
        label="L: constraints per variable",
        doc="Constraints on each variable: an integer, or with Poisson degrees their mean",
    )
    m = _number(inputs.PARISI, "m: picks a cluster size", step=0.05)
    Np = _number(inputs.POPULATION, "N_p: population size", MOST_FIELDS)
    algorithm = _choice(_ALGORITHMS, "Algorithm", "What “Find a solution” runs")
    seed = _number(inputs.SEED, "Seed", 2**31)
    view = _choice(
        {
            "explore": "Explore",
            "theory": "Curves",
            "phases": "Phases",
            "tables": "Tables",
            "algorithms": "Compare",
            "frontier": "Where they stop",
            "small": "Messages",
            "exact": "Exact clusters",
            "data": "Your data",
        },
        "View",
        "The open view. A tab of your own goes by its title",
    )
    method = _choice(
        {
            "both": "Quadrature and population",
            "quadrature": "Quadrature alone",
            "population": "Population alone",
            "single-graph": "Quadrature and one graph",
        },
        "Σ(s) by",
        "How Σ(s) is computed, and checked",
    )
    sampler = _choice(
        {"efficient": "Efficient", "paper": "Paper's accept/reject"},
        "Population sampler",
        "How fields are drawn",
    )
    link_Np = _number(LINK_POPULATION, "N_p per link", 1000)
    laws = _number(LAWS, "N_p: population size")
    overlays = _choice(
        {"pi0": "All frozen (π = 0)", "pi1": "None frozen (π = 1)", "interpolation": "Interpolation"},
        "Overlay the paper's approximations",
        "The paper's approximations to draw over Σ(s)",
        [],
    )
    Nm = _number(NODES, "N_m: values of m")
    pin = _Checked((), label="Pinned curve", doc="(K, L) of a curve that is kept for comparison, or ()")
    thresholds = _choice(
        {"full": "Full equation", "paper": "Paper's method", "both": "Both"},
        "Thresholds by",
        "In the phase diagram",
    )
    large_K = param.Boolean(label="Show the large-K forms", doc="Mark the thresholds' forms for large K")
    N = _number(
        inputs.VERTICES, "N: variables", MOST_VERTICES, default=None, doc="Variables; automatic unless set"
    )
    time_limit = _number(
        inputs.TIME_LIMIT, "Seconds per search", MOST_SECONDS, default=min(30.0, MOST_SECONDS)
    )
    tuning = _Checked({}, instantiate=True, doc='Algorithms\' own parameters, as in {"bpr.gamma": 0.02}')
    d = _number(DISTANCE, "Also give s(d) at d", default=None)
    compare = _choice(_ALGORITHMS, "Algorithms", "The algorithms of Compare", ["bpr-tuned", "spd"])
    runs = _number(inputs.RUNS, "Runs of each", 50)
    compared = param.Boolean(doc="Run the comparison, or the search for the frontier, of the open view")
    contenders = _choice(
        _ALGORITHMS, "Algorithms", "The algorithms of the frontier", list(question.CONTENDERS)
    )
    frontier_N = _number(replace(inputs.VERTICES, default=1000), "N: variables", MOST_VERTICES)
    frontier_runs = _number(question.ALLOWANCE, "Runs of each", 200)
    budget = _number(question.BUDGET, "Seconds per run", MOST_SECONDS)
    dynamics = _choice(
        {
            "flip": "Flip colours by hand",
            "wp": "Warning propagation",
            "bp": "Belief propagation",
            "whitening": "Whitening",
            "population": "Population dynamics",
        },
        "Show",
        "What passes on the small instance",
    )
    small_K = _number(scene.EDGE_SIZE, "K: variables per constraint")
    small_L = _number(scene.DEGREE, "L: constraints per variable")
    small_N = _number(scene.VERTICES, "N: variables")
    small_step = _number(scene.STEP, "Step")
    colours = _number(scene.COLOURS, "Colours")
    pins = _number(scene.PINS, "Pins")
    exact_K = _number(growth.EDGE_SIZE, "K: variables per constraint")
    exact_N = _number(growth.VERTICES, "N: variables")
    exact_M = _number(growth.CONSTRAINTS, "M: constraints")
    cluster = _number(growth.RANK, "Cluster, by size")
    step = param.Integer(0, bounds=(0, len(TOUR)), doc="The name of a step of the tour; 0 for none")
    present = param.Boolean(doc="Large type, and each step of the tour as a slide")
    theme = _choice({"light": "Light", "dark": "Dark"}, "Theme", "The colours")

    _algorithms: Mapping[str, Any] = ALGORITHMS  # by name, with the user's own

    def checked(self, key: str, value: Any, ensemble: str = "") -> Any:
        """The value as the setting holds it. It may be text, as in a link. Raises InputError."""
        if key in self.tunable():
            return self.tunable()[key].check(value)
        if key not in KEYS:
            raise InputError(f"There is no setting called {key[:40]}.")
        declared = self.param[key]
        items = list(filter(None, value.split(","))) if isinstance(value, str) else value
        if key == "L":
            return FAMILIES[ensemble or self.ensemble].degree.check(value)
        if key == "tuning" and isinstance(value, dict):
            return {
                choose("tuning", name, self.tunable()): self.checked(name, x) for name, x in value.items()
            }
        if key == "pin" and isinstance(items, list | tuple) and len(items) in (0, 2):
            degree = Regular.degree if items and str(items[1]).isdigit() else FAMILIES["poisson"].degree
            return tuple(
                rule.check(item) for rule, item in zip((inputs.EDGE_SIZE, degree), items, strict=False)
            )
        if isinstance(declared, param.Number):
            return None if declared.allow_None and value in (None, "") else _rule(declared).check(value)
        if isinstance(declared, param.Boolean):
            return choose(key, _as_text(value), ("0", "1")) == "1"
        if isinstance(declared, param.ListSelector) and isinstance(items, list):
            return list(dict.fromkeys(choose(key, item, declared.objects) for item in items))
        if isinstance(declared, param.Selector) and isinstance(value, str):
            return choose(key, _ALIASES.get(key, {}).get(value, value), declared.objects)
        raise InputError(f"{key} = {str(value)[:40]} is not allowed. It is: {declared.doc}.")

    def sifted(self, values: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
        """The good values, in an order in which they can be set, and a message for each bad one."""
        good: dict[str, Any] = {}
        problems = []
        for key in sorted(values, key=lambda key: key != "ensemble"):  # which says what L may be
            try:
                value = self.checked(key, values[key], good.get("ensemble", ""))
            except InputError as error:
                problems.append(str(error))
            else:
                good |= {"tuning": good.get("tuning", {}) | {key: value}} if "." in key else {key: value}
        return good, problems

    def load(self, texts: Mapping[str, Any]) -> list[str]:
        """Take a link's good values, and the default for the rest. The theme is the viewer's, and stays."""
        defaults = {key: Settings.param[key].default for key in KEYS if key != "theme"}
        good, problems = self.sifted({"ensemble": defaults["ensemble"], **texts})
        self.param.update(**self.sifted(defaults)[0] | good)
        return problems

    def as_text(self) -> dict[str, str]:
        """What ``load`` needs to bring this state back."""
        changed = [key for key in KEYS if getattr(self, key) != Settings.param[key].default]
        values = {key: getattr(self, key) for key in (*ALWAYS, *changed) if key not in ("theme", "tuning")}
        return {key: _as_text(value) for key, value in (values | self.tuning).items()}

    def declarations(self) -> dict[str, Any]:
        """What the browser makes its controls from, and checks a link against."""
        settings = {key: _declaration(self.param[key]) for key in KEYS if key != "tuning"}
        labels = {"regular": self.param.L.label, "poisson": "L: constraints, on average"}
        return {
            "settings": settings
            | {
                key: _of_rule(rule, rule.name.replace("_", " ").replace("beta step", "Δβ, if changed"))
                for key, rule in self.tunable().items()
            },
            "degrees": {name: _of_rule(kind.degree, labels[name]) for name, kind in FAMILIES.items()},
            "always": ALWAYS,
        }

    def tunable(self) -> dict[str, Parameter]:
        return _tunable(tuple((name, each.parameters) for name, each in self._algorithms.items()))

    def algorithm_called(self, name: str) -> Choice:
        return name if name in ALGORITHMS else self._algorithms[choose("algorithm", name, self._algorithms)]

    def tuning_of(self, algorithm: str) -> tuple[tuple[str, float], ...]:
        """What the user has changed. The other parameters are the algorithm's own, or fit the time limit."""
        rules = self._algorithms[algorithm].parameters
        given = {rule: self.tuning.get(f"{algorithm}.{rule.name}", rule.default) for rule in rules}
        return tuple((rule.name, value) for rule, value in given.items() if value != rule.default)

    def size(self, links: int = _AUTOMATIC_LINKS, planted: bool = False) -> int:
        """The nearest N for which the ensemble exists. ``links`` bounds an automatic one."""
        most = min(int(MOST_LINKS // self.L), MOST_VERTICES)
        wanted = self.N or min(int(inputs.VERTICES.default), int(links // self.L), most - self.K)
        N = ensemble_of(self.K, self.L, self.ensemble).nearest_size(wanted, planted)
        if N * self.L > MOST_LINKS:
            raise InputError(
                f"N = {N} at L = {self.L:g} makes {N * self.L:.0f} links, and this server allows "
                f"{MOST_LINKS}: N must be from {self.K} to {most}."
            )
        return N


KEYS = tuple(key for key in Settings.param if key != "name")


@functools.cache
def _tunable(algorithms: tuple[tuple[str, tuple[Parameter, ...]], ...]) -> dict[str, Parameter]:
    return {f"{name}.{rule.name}": rule for name, rules in algorithms for rule in rules}


def _rule(declared: Any) -> Parameter:
    kind = int if isinstance(declared, param.Integer) else float
    low, high = declared.bounds
    return Parameter(declared.name, kind(declared.default or 0), low, high, declared.doc)


def _of_rule(rule: Parameter, label: str) -> dict[str, Any]:
    facts = {name: getattr(rule, name) for name in ("default", "low", "high", "integer", "allowed")}
    return facts | {"kind": "number", "label": label, "doc": rule.meaning}


def _declaration(declared: Any) -> dict[str, Any]:
    if isinstance(declared, param.Number):
        return _of_rule(_rule(declared), declared.label) | {"default": declared.default}
    found = {"label": declared.label, "default": declared.default, "aliases": _ALIASES.get(declared.name)}
    if isinstance(declared, param.Selector):
        options = {value: title for title, value in declared.names.items()}
        kind, among = ("list", "any of") if isinstance(declared, param.ListSelector) else ("choice", "one of")
        return found | {"kind": kind, "options": options, "allowed": f"{among} {', '.join(options)}"}
    kind, allowed = ("switch", "0 or 1") if isinstance(declared, param.Boolean) else ("pin", "K,L")
    return found | {"kind": kind, "allowed": allowed}


def _as_text(value: Any) -> str:
    if isinstance(value, tuple | list):
        return ",".join(map(str, value))
    return f"{value:.12g}" if isinstance(value, bool | float) else str(value)
