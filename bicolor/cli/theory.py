"""The commands about the ensemble."""

import dataclasses
import math
import time
from typing import Any

import click

from bicolor.ensemble import Ensemble, family_of
from bicolor.inputs import EDGE_SIZE, PARISI, POPULATION, SEED, VERTICES
from bicolor.landscape import methods
from bicolor.landscape.equilibrium import equilibrium
from bicolor.landscape.population.dynamics import SAMPLERS
from bicolor.landscape.stability import FACTORS, check_stability_is_known, stability_at
from bicolor.theory.interpolation import NODES
from bicolor.theory.survey_stability import stable_range
from bicolor.theory.thresholds import MEANINGS

from .ensemble import ensemble_flags, family_flag
from .options import declared, json_flag
from .output import follow, print_json, print_table


@click.command()
@declared(EDGE_SIZE, "-K", "K", required=True)
@click.option(
    "--method",
    type=click.Choice(list(methods.THRESHOLD_METHODS)),
    help="[default: paper; full for poisson, which has no other]",
)
@family_flag
@json_flag
def thresholds(K: int, method: str | None, family: str, as_json: bool) -> None:
    """The degrees L at which the phases change."""
    kind = family_of(family)
    method = methods.threshold_method(method, kind)
    found = dataclasses.asdict(methods.thresholds(K, method, ensemble=family))
    found["ensemble"] = found.pop("family")
    stable = stable_range(K) if kind.equal_degrees else None
    if as_json:
        ends = None if stable is None or stable.empty else [stable.low, stable.high]
        print_json(
            found | {"method": method, "stable_at_m0": ends, "L_s_stable": stable and stable.holds_L_s}
        )
        return
    beside, derived = ("next integer", math.ceil) if kind.degree.integer else ("alpha", lambda L: L / K)
    rows = [
        (name, found[name], found[name] and derived(found[name]), text) for name, text in MEANINGS.items()
    ]
    print_table(("", "root", beside, "meaning"), rows)
    if found["L_f_error"]:
        click.echo(f"\nL_f rests on the mean law: its error is {found['L_f_error']:.1g}.")
    if stable:
        where = "at no L" if stable.empty else f"from L = {stable.low:.6g} to {stable.high:.6g}"
        click.echo(f"\n1RSB at m = 0 is stable {where}, so L_s is {'' if stable.holds_L_s else 'un'}stable.")


@click.command()
@ensemble_flags
@declared(PARISI, "--m", "m", many=True, default=None, help="Values of m.  [default: the whole curve]")
@click.option("--method", type=click.Choice(methods.METHODS), default="quadrature")
@declared(
    POPULATION,
    "--population",
    default=None,
    help="N_p.  [default: 20000; 100 for single-graph; 64 laws for poisson]",
)
@declared(VERTICES, "-N", "N", default=None, help="Variables, for single-graph.  [default: near 10000]")
@click.option("--sampler", type=click.Choice(SAMPLERS), default="efficient", help="For population.")
@declared(NODES, "--nodes")
@declared(SEED, "--seed")
@click.option(
    "--branch",
    type=click.Choice(methods.BRANCHES),
    default="frozen",
    help="The solution reached from frozen fields, or from weak ones.",
)
@click.option("--stability", is_flag=True, help="Add each point's growth factors: above 1, 1RSB is unstable.")
@json_flag
def landscape(
    ensemble: Ensemble, m: list[float] | None, method: str, stability: bool, as_json: bool, **settings: Any
) -> None:
    """The complexity Σ against the cluster entropy s, and the phase."""
    if stability:
        check_stability_is_known(ensemble, method)
    snapshots = methods.stream_complexity(ensemble, m, methods.Method(method, **settings))
    methods.compile_method(method, settings["sampler"], ensemble.family)
    started = time.perf_counter()
    curve = follow(snapshots, lambda curve: f"{len(curve.points)} points, {curve.progress:.0%}")
    seconds = time.perf_counter() - started
    asked = curve.points if m is None else list(filter(None, map(curve.at, m)))
    points = [dataclasses.asdict(point) | {"F": point.F} for point in asked]
    columns = ["m", "s", "s_error", "sigma", "sigma_error", "frozen", "status"]
    if stability:
        columns += [*FACTORS, "stable"]
        for row, point in zip(points, asked, strict=True):
            found = stability_at(ensemble, point, curve.branch)
            row |= {name: getattr(found, name) for name in (*FACTORS, "stable")}
    state = equilibrium(ensemble)
    summary = {
        "m_f": curve.m_f,
        "m_s": curve.m_s,
        "phase": state and state.phase.value,
        "weakly": state and state.weakly,
        "total_entropy": state and state.entropy,
        "seconds": seconds,
    }
    if as_json:
        head = {"K": curve.K, "L": curve.L, "alpha": ensemble.alpha, "ensemble": ensemble.family}
        head |= {"method": curve.method, "branch": curve.branch}
        print_json(head | summary | {"points": points})
        return
    print_table(columns, ([point[column] for column in columns] for point in points))
    click.echo()
    if summary.pop("weakly"):
        summary["phase"] = f"weakly {summary['phase']}"
    print_table(None, [row for row in summary.items() if row[1]])
