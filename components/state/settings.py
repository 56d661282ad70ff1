"""The settings of a page. Their names are the keys of its address.

The browser holds them, and checks each against ``schema()``. The server keeps a copy, and checks again.
"""

import functools
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import param

from bicolor import inputs
from bicolor.clusters import growth
from bicolor.clusters.profile import DISTANCE
from bicolor.ensemble import FAMILIES, Regular, ensemble_of
from bicolor.inputs import InputError, Parameter, choose
from bicolor.landscape.irregular.dynamics import LAWS
from bicolor.landscape.methods import LINK_POPULATION
from bicolor.small import scene
from bicolor.solvers.registry import ALGORITHMS
from bicolor.success import question
from bicolor.theory.interpolation import NODES

from ..serving import quotas
from ..teaching.lessons import TOUR

_SMALL = {
    "small_K": scene.EDGE_SIZE,
    "small_L": scene.DEGREE,
    "small_N": scene.VERTICES,
    "small_step": scene.STEP,
    "colours": scene.COLOURS,
    "pins": scene.PINS,
    "exact_K": growth.EDGE_SIZE,
    "exact_N": growth.VERTICES,
    "exact_M": growth.CONSTRAINTS,
    "cluster": growth.RANK,
}
TUNING = {f"{a.name}.{p.name}": p for a in ALGORITHMS.values() for p in a.parameters}
NUMBERS = {
    "K": inputs.EDGE_SIZE,
    "L": inputs.DEGREE,
    "m": inputs.PARISI,
    "Np": quotas.capped(inputs.POPULATION, quotas.MOST_FIELDS),
    "link_Np": replace(LINK_POPULATION, name="N_p per link", high=1000),
    "laws": LAWS,
    "N": quotas.capped(inputs.VERTICES, quotas.MOST_VERTICES),
    "seed": replace(inputs.SEED, high=2**31),
    "Nm": NODES,
    "runs": quotas.capped(inputs.RUNS, 50),
    "time_limit": quotas.capped(replace(inputs.TIME_LIMIT, default=30.0), quotas.MOST_SECONDS),
    "frontier_N": replace(
        quotas.capped(inputs.VERTICES, quotas.MOST_VERTICES), default=min(1000, quotas.MOST_VERTICES)
    ),
    "frontier_runs": quotas.capped(question.ALLOWANCE, 200),
    "budget": quotas.capped(question.BUDGET, quotas.MOST_SECONDS),
    "d": DISTANCE,
    "step": Parameter("step", 0, 0, len(TOUR), "Step of the tour; 0 for none"),
    # A message names the key, since the page has another K, L and N.
    **{key: replace(number, name=key) for key, number in _SMALL.items()},
    **TUNING,
}
_OPTIONAL = ("N", "d")
_TITLES = {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
# Value → title. The first is the default.
CHOICES = {
    "view": {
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
    "ensemble": {family: family.capitalize() for family in FAMILIES},
    "method": {
        "both": "Quadrature and population",
        "quadrature": "Quadrature alone",
        "population": "Population alone",
        "single-graph": "Quadrature and one graph",
    },
    "sampler": {"efficient": "Efficient", "paper": "Paper's accept/reject"},
    "algorithm": _TITLES,
    "thresholds": {"full": "Full equation", "paper": "Paper's method", "both": "Both"},
    "dynamics": {
        "flip": "Flip colours by hand",
        "wp": "Warning propagation",
        "bp": "Belief propagation",
        "whitening": "Whitening",
        "population": "Population dynamics",
    },
    "theme": {"light": "Light", "dark": "Dark"},
}
_ALIASES = {"view": {"touch": "small"}, "theme": {"default": "light"}}  # in links of earlier releases
_LISTS = {
    "overlays": {"pi0": "All frozen (π = 0)", "pi1": "None frozen (π = 1)", "interpolation": "Interpolation"},
    "compare": _TITLES,
    "contenders": _TITLES,
}
_SWITCHES = ("large_K", "compared", "present")
DEFAULTS: dict[str, Any] = {
    **{key: None if key in _OPTIONAL else number.default for key, number in NUMBERS.items()},
    **{key: next(iter(options)) for key, options in CHOICES.items()},
    "overlays": (),
    "compare": ("bpr-tuned", "spd"),
    "contenders": question.CONTENDERS,
    "pin": (),  # (K, L) of a curve kept for comparison
    **dict.fromkeys(_SWITCHES, False),
}
_ALWAYS = ("view", "K", "L", "m", "Np", "algorithm", "seed")  # in a link, even at their defaults
_AUTOMATIC_LINKS = 2_000_000


@functools.cache
def schema() -> dict[str, Any]:
    def declared(number: Parameter) -> dict[str, Any]:
        return asdict(number) | {"integer": number.integer, "allowed": number.allowed}

    return {
        "numbers": {key: declared(number) for key, number in NUMBERS.items()},
        "degrees": {family: declared(kind.degree) for family, kind in FAMILIES.items()},
        "choices": CHOICES,
        "aliases": _ALIASES,
        "lists": _LISTS,
        "switches": _SWITCHES,
        "defaults": DEFAULTS,
        "always": _ALWAYS,
    }


def parsed(key: str, text: str, family: str) -> Any:
    """One value of a link. Raises InputError."""
    items = list(filter(None, text.split(",")))
    if key == "L":
        return FAMILIES[family].degree.check(text)
    if key in NUMBERS:
        return None if key in _OPTIONAL and not text else NUMBERS[key].check(text)
    if key in CHOICES:
        return choose(key, _ALIASES.get(key, {}).get(text, text), CHOICES[key])
    if key in _LISTS:
        return tuple(dict.fromkeys(choose(key, item, _LISTS[key]) for item in items))
    if key in _SWITCHES:
        return choose(key, text, ("0", "1")) == "1"
    if key != "pin":
        raise InputError(f"There is no setting called {key[:40]}.")
    if len(items) not in (0, 2):
        raise InputError(f"pin = {text[:40]} is not allowed: it must be K,L.")
    return tuple(NUMBERS[name].check(item) for name, item in zip("KL", items, strict=False))


class Settings(param.Parameterized):
    tuning = param.Dict({}, doc="'algorithm.parameter' → value, where it differs from the default")

    def load(self, texts: Mapping[str, str]) -> list[str]:
        """Take every good value, and the default for the rest. Returns a message for each bad one."""
        values, problems = dict(DEFAULTS), []
        for key in sorted(texts, key=lambda key: key != "ensemble"):  # which says what L may be
            try:
                values[key] = parsed(key, str(texts[key]), values["ensemble"])
            except InputError as error:
                problems.append(str(error))
        tuning = {key: value for key in TUNING if (value := values.pop(key)) != DEFAULTS[key]}
        self.param.update(**values, tuning=tuning)
        return problems

    def as_text(self) -> dict[str, str]:
        """What ``load`` needs to bring this state back, but for the theme, which is the viewer's own."""
        values = {key: getattr(self, key) for key in DEFAULTS if key not in TUNING and key != "theme"}
        kept = {key: value for key, value in values.items() if key in _ALWAYS or value != DEFAULTS[key]}
        return {key: _as_text(value) for key, value in (kept | self.tuning).items()}

    @property
    def is_regular(self) -> bool:
        return bool(self.ensemble == Regular.family)

    def size(self, links: int = _AUTOMATIC_LINKS, planted: bool = False) -> int:
        """The nearest N for which the ensemble exists. ``links`` bounds an automatic one."""
        most = min(int(quotas.MOST_LINKS // self.L), quotas.MOST_VERTICES)
        wanted = self.N or min(int(NUMBERS["N"].default), int(links // self.L), most - self.K)
        N = ensemble_of(self.K, self.L, self.ensemble).nearest_size(wanted, planted)
        if N * self.L > quotas.MOST_LINKS:
            raise InputError(
                f"N = {N} at L = {self.L:g} makes {N * self.L:.0f} links, and this server allows "
                f"{quotas.MOST_LINKS}: N must be from {self.K} to {most}."
            )
        return N

    def parameters(self, algorithm: str) -> tuple[tuple[str, float], ...]:
        """Those that the user has changed. The others are the algorithm's own, or fit the time limit."""
        keys = {p.name: f"{algorithm}.{p.name}" for p in ALGORITHMS[algorithm].parameters}
        return tuple((name, self.tuning[key]) for name, key in keys.items() if key in self.tuning)


for _key, _default in DEFAULTS.items():
    if _key not in TUNING:
        Settings.param.add_parameter(_key, param.Parameter(_default))


def _as_text(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    return f"{value:.12g}" if isinstance(value, bool | float) else str(value)
