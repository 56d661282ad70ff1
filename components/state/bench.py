"""One lab's workbench: settings and commands go in, and runs follow them."""

import functools
import itertools
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from bicolor.ensemble import Ensemble, ensemble_of
from bicolor.experiment import Outcome, Trial
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.landscape.curve import Curve
from bicolor.numerics.cores import CORES

from ..machine.scheduler import Request, Runs, RunState, Scheduler
from ..settings import Settings
from ..teaching.lessons import TOUR
from . import plan
from .family import extent
from .frontier import FrontierRuns
from .own import OwnData

RUNS_AT_A_TIME = min(CORES, 4)
_MOST_OUTCOMES = 300


@dataclass
class Holdings:
    """All that a page would lose with its connection. Each search has a number, which is never reused."""

    own: OwnData = field(default_factory=OwnData)
    outcomes: dict[int, Outcome] = field(default_factory=dict)  # finished
    waiting: dict[int, Trial] = field(default_factory=dict)  # the first few are running
    halted: dict[int, Trial] = field(default_factory=dict)  # by Stop
    names: dict[Hypergraph, str] = field(default_factory=dict)  # of the files that searches ran on
    restored: dict[str, Curve] = field(default_factory=dict)  # stand in for runs until a setting changes
    frontier: FrontierRuns = field(default_factory=FrontierRuns)
    searches: int = 0
    step: int = 0  # of the tour, when searches were last asked for or opened

    def number(self) -> int:
        self.searches += 1
        return self.searches


class Bench:
    """``wake`` is called from any thread, and must lead to ``catch_up`` on the lab's own loop."""

    def __init__(
        self, settings: Settings, scheduler: Callable[[], Scheduler], wake: Callable[[], None]
    ) -> None:
        self.settings = settings
        self.held = Holdings()
        self.chosen = 0  # the number of the search that the user chose to see
        self.states: dict[str, RunState] = {}
        self.notice = ""  # until it has been told
        self._tasks: list[tuple[Request, Callable[[Any], None]]] = []
        self._scheduler, self._wake = scheduler, wake
        self._family: Request | None = None

    @functools.cached_property
    def _runs(self) -> Runs:
        """Made late, since a server may yet fork, and the scheduler's threads would not follow."""
        return Runs(self._scheduler(), self._wake)

    def close(self) -> None:
        if self.states:
            self._runs.want({})
        self.states = {}

    def state(self, name: str) -> RunState:
        return self.states.get(name, RunState())

    def searches(self) -> dict[int, Outcome]:
        """The finished ones, and the running ones as far as they have come."""
        running = {number: self.state(f"search {number}").snapshot for number in self.held.waiting}
        return self.held.outcomes | {number: outcome for number, outcome in running.items() if outcome}

    @property
    def ensemble(self) -> Ensemble:
        return ensemble_of(self.settings.K, self.settings.L, self.settings.ensemble)

    def is_busy(self) -> bool:
        return not all(state.done for state in self.states.values())

    def is_searching(self) -> bool:
        """Whether a run is going whose snapshots come fast."""
        long = ("search ", "attempt ", "own curve")
        return any(not state.done for name, state in self.states.items() if name.startswith(long))

    def is_here(self, trial: Trial) -> bool:
        """Whether a search belongs to the open view and its settings."""
        if self.settings.view == "data":
            return trial.graph is not None and trial.graph is self.held.own.graph
        return trial.ensemble == self.ensemble

    def searches_here(self) -> dict[int, Outcome]:
        return {number: found for number, found in self.searches().items() if self.is_here(found.trial)}

    def best(self, numbers: Collection[int]) -> int:
        """The chosen search, or else a running one, or else the newest; 0 if there is none."""
        running = (number for number in numbers if number in self.held.waiting)
        return self.chosen if self.chosen in numbers else next(running, max(numbers, default=0))

    def featured(self) -> tuple[int, Outcome | None]:
        """The search on show."""
        here = self.searches_here()
        return (number := self.best(here)), here.get(number)

    def choose(self, number: int) -> None:
        """Show one search, moving to where it belongs."""
        if (outcome := self.searches().get(number)) is None:
            return
        self.chosen, trial, view = number, outcome.trial, self.settings.view
        if (at := trial.ensemble) and not self.is_here(trial):
            view = "explore" if view == "data" else view
            self.settings.param.update(ensemble=at.family, K=at.K, L=at.L, view=view, compared=False)
        elif trial.graph is not None:
            self.settings.view = "data"
            if trial.graph is not self.held.own.graph:
                self.set_own(graph=trial.graph, name=self.name_of(trial), upload=None)

    def name_of(self, trial: Trial) -> str:
        """Of the file that a search ran on."""
        return "" if trial.graph is None else self.held.names.get(trial.graph, "an earlier hypergraph")

    def begin(self) -> None:
        """Run what a link or a step of the tour shows, unless the lab has it already."""
        settings = self.settings
        self.held.step = settings.step
        lesson = next((each for each in TOUR if each.number == settings.step), None)
        if settings.compared and settings.view in ("explore", "algorithms"):
            self.find(settings.compare, settings.runs, fresh=False)
        elif settings.view == "explore" and extent(settings.K, settings.ensemble)["L_s"] > settings.L:
            self.find(lesson.runs if lesson else [settings.algorithm], fresh=False)

    def find(self, algorithms: Iterable[str], runs: int = 1, fresh: bool = True) -> None:
        """Queue searches. Fresh ones take seeds that are not in the table yet; others skip what it holds."""
        held, trials = self.held, []
        firsts = [plan.trial_for(self.settings, held.own, name) for name in algorithms]
        used = {found.trial: number for number, found in held.outcomes.items()}
        used |= {trial: number for number, trial in held.waiting.items()}
        for run, first in itertools.product(range(runs), firsts):
            trial = replace(first, seed=first.seed + run)
            while fresh and trial in used:
                trial = replace(trial, seed=trial.seed + 1)
            if trial not in used:
                used[trial] = 0
                trials.append(trial)
        self.queue(trials)
        if runs * len(firsts) == 1 and not fresh:
            self.chosen = used[firsts[0]]

    def queue(self, trials: list[Trial]) -> None:
        held = self.held
        if len(held.outcomes) + len(held.waiting) + len(trials) > _MOST_OUTCOMES:
            raise InputError(
                f"A page holds at most {_MOST_OUTCOMES} runs. Clear the table, or ask for fewer."
            )
        held.halted.clear()
        self.chosen, held.step = 0, self.settings.step
        held.waiting |= {held.number(): trial for trial in trials}

    def set_outcomes(self, outcomes: Iterable[Outcome]) -> None:
        held = self.held
        held.step = self.settings.step
        held.outcomes = {held.number(): outcome for outcome in outcomes}
        graphs = {held.own.graph, *(outcome.trial.graph for outcome in held.outcomes.values())}
        held.names = {graph: name for graph, name in held.names.items() if graph in graphs}

    def set_own(self, **changes: Any) -> None:
        held = self.held
        if "graph" in changes:
            changes.setdefault("wants_curve", False)
            held.restored.pop("own curve", None)
            held.waiting = {number: trial for number, trial in held.waiting.items() if trial.graph is None}
            searched = {outcome.trial.graph for outcome in held.outcomes.values()}
            held.names = {graph: name for graph, name in held.names.items() if graph in searched}
            held.names[changes["graph"]] = changes.get("name", held.own.name)
        held.own = replace(held.own, **changes)

    def task(self, request: Request, then: Callable[[Any], None], first: bool = False) -> None:
        """Do one piece of work in the background, in its turn or else first. A failure becomes a notice."""
        if len(self._tasks) >= 8:
            raise InputError("Several files are in hand already. Wait for them, or press Stop.")
        self._tasks.insert(0 if first else len(self._tasks), (request, then))

    def others_at_work(self) -> int:
        return self._runs.others_at_work()

    def stop(self) -> None:
        self.held.halted, self.held.waiting = self.held.halted | self.held.waiting, {}
        self._tasks.clear()
        self._runs.stop()

    def resume(self) -> None:
        self.held.halted, self.held.waiting = {}, self.held.halted | self.held.waiting
        self._runs.resume()

    def notify(self, message: str) -> None:
        self.notice = message

    def catch_up(self) -> None:
        while self._follow_plan():
            pass

    def outdate(self, names: set[str]) -> None:
        """Drop what a change of these settings has overtaken."""
        held = self.held
        if names & {"ensemble", "K", "L", "m", "Np", "laws", "N", "seed", "method", "sampler", "link_Np"}:
            held.restored.clear()
        if names & {"ensemble", "K", "L", "N", "seed", "algorithm", "tuning", "time_limit"}:
            searched = names & {"seed", "algorithm", "tuning", "time_limit"}
            held.waiting = {n: t for n, t in held.waiting.items() if t.graph is not None and not searched}
            held.halted.clear()

    def _requests(self) -> dict[str, Request]:
        held, settings = self.held, self.settings
        requests = plan.view_requests(settings, held.own) | held.frontier.requests(settings, RUNS_AT_A_TIME)
        # L only says where a family starts, so a finished one serves every L.
        before, now = self._family, requests.get("family")
        if before and now and self.state("family").done and before.arguments[::2] == now.arguments[::2]:
            requests["family"] = before
        self._family = requests.get("family")
        for name in held.restored.keys() & requests.keys():
            requests[name] = Request(iter, ((held.restored[name],),), quick=True, remember=False)
        for number, trial in itertools.islice(held.waiting.items(), RUNS_AT_A_TIME):
            requests[f"search {number}"] = plan.trial_request(trial)
        if settings.d and (shown := self.featured()[1]) and shown.s_star is not None:
            requests["distance"] = plan.distance_request(shown, settings.d)
        if self._tasks:
            requests["file"] = self._tasks[0][0]
        return requests

    def _follow_plan(self) -> bool:
        """Returns whether a run has finished, which may call for further runs."""
        self._runs.want(self._requests())
        before, self.states = self.states, self._runs.states()
        finished = {
            name: now for name, now in self.states.items() if now.done and now is not before.get(name)
        }
        for name, state in finished.items():
            if name == "file" or name.startswith("search "):
                self._collect(name, state)
            self.held.frontier.collect(name, state)
        return bool(finished)

    def _collect(self, name: str, state: RunState) -> None:
        if name == "file":
            deliver = self._tasks.pop(0)[1]
        elif self.held.waiting.pop(number := int(name.split()[1]), None):
            deliver = lambda outcome: self.held.outcomes.update({number: outcome})  # noqa: E731
        else:
            return
        try:
            if state.error:
                raise InputError(state.error)
            deliver(state.snapshot)
        except InputError as error:
            self.notify(str(error))
