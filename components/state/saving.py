"""A lab as a workspace, and back."""

from collections.abc import Callable

from bicolor.workspace import Workspace, workspace_bytes

from . import family
from .bench import Bench
from .feeds import curve_of

_SAMPLED = ("sampled", "sampled point", "own curve")


def saver(bench: Bench) -> Callable[[], bytes]:
    """Takes the lab as it is now. The function that writes it may run on any thread."""
    held, traced = (
        bench.held,
        family.shelved_curve(bench.settings.K, bench.settings.L, bench.settings.ensemble),
    )
    curves = held.restored | {name: curve for name in _SAMPLED if (curve := bench.state(name).snapshot)}
    curves |= {"curve": curve_of(traced)} if traced else {}
    runs = tuple(held.outcomes.values())
    workspace = Workspace(bench.settings.as_text(), curves, runs, held.own.graph, held.own.name)
    return lambda: workspace_bytes(workspace)


def restore(bench: Bench, workspace: Workspace) -> None:
    """The workspace's runs join those in the table, so that nothing is lost."""
    bench.notify(" ".join(bench.settings.load(workspace.settings)))
    if workspace.hypergraph is not None:
        wants_curve = "own curve" in workspace.curves
        bench.set_own(graph=workspace.hypergraph, name=workspace.name, upload=None, wants_curve=wants_curve)
    known = {outcome.trial for outcome in workspace.runs}
    kept = [outcome for outcome in bench.held.outcomes.values() if outcome.trial not in known]
    bench.set_outcomes([*kept, *workspace.runs])
    # Quadrature is the same every time, so only the sampled curves stand in for their runs.
    bench.held.restored = {name: curve for name, curve in workspace.curves.items() if name in _SAMPLED}
