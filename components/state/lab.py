"""One page's laboratory: settings go in, runs follow them, and views are told what changed."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from bicolor.experiment import Outcome, Trial
from bicolor.inputs import InputError
from bicolor.landscape.curve import Curve

from . import plan
from .runs import CORES, Request, Runs, RunState, Scheduler
from .settings import Settings
from .topics import Topics

RUNS_AT_A_TIME = min(CORES, 4)
_MOST_OUTCOMES = 300


class Lab(Topics):
    """``schedule`` must arrange, from any thread, for a call on the page's own loop."""

    def __init__(
        self, settings: Settings, scheduler: Scheduler, schedule: Callable[[Callable[[], None]], None]
    ):
        super().__init__()
        self.settings = settings
        self.own = plan.OwnData()
        self.outcomes: list[Outcome] = []  # finished
        self.selected: Outcome | None = None
        self.notice = ""
        self.states: dict[str, RunState] = {}
        self.waiting: dict[str, Trial] = {}  # by the name of its run; the first few are running
        self._task: tuple[Request, Callable[[Any], None]] | None = None
        self.restored: dict[str, Curve] = {}  # stand in for their runs until a setting changes
        self._schedule, self._woken, self._started = schedule, False, False
        self._runs = Runs(scheduler, self._wake)
        self._names = (f"trial {number}" for number in itertools.count())
        settings.param.watch(self._settings_changed, [name for name in settings.param if name != "name"])

    def start(self) -> None:
        """Begin computing. Called once the page is on screen, so that compiling cannot delay it."""
        if not self._started:
            self._started = True
            self.tell()

    def pause(self) -> None:
        """Cancel every run, while nobody is looking. ``start`` asks for them again."""
        self._started = False
        self._runs.want({})

    def close(self) -> None:
        self.pause()
        self._listeners.clear()

    def state(self, name: str) -> RunState:
        return self.states.get(name, RunState())

    def snapshot(self, name: str) -> Any:
        return self.state(name).snapshot

    def outcomes_here(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if self._is_here(outcome.trial)]

    def featured(self) -> Outcome | None:
        """The run that the single-solution views show: the chosen one, a running one, or else the newest."""
        candidates = (self.selected, *map(self.snapshot, self.waiting), *reversed(self.outcomes))
        return next((outcome for outcome in candidates if outcome and self._is_here(outcome.trial)), None)

    def find(self, algorithms: Iterable[str], runs: int = 1, fresh: bool = True) -> None:
        """Queue runs. Fresh ones take seeds that are not in the table yet; others skip what it holds."""
        try:
            firsts = [plan.trial_for(self.settings, self.own, name) for name in algorithms]
        except InputError as error:
            self.notify(str(error))
            return
        used, trials = {outcome.trial for outcome in self.outcomes} | set(self.waiting.values()), []
        for run, first in itertools.product(range(runs), firsts):
            trial = replace(first, seed=first.seed + run)
            while fresh and trial in used:
                trial = replace(trial, seed=trial.seed + 1)
            if trial not in used:
                used.add(trial)
                trials.append(trial)
        self.queue(trials)
        if not trials and firsts:
            self.selected = next((outcome for outcome in self.outcomes if outcome.trial == firsts[0]), None)

    def begin(self, algorithms: Iterable[str]) -> None:
        """Run what a link or a lesson shows."""
        if self.settings.compared:
            self.find(self.settings.compare, self.settings.runs, fresh=False)
        else:
            self.find(algorithms, fresh=False)

    def queue(self, trials: list[Trial]) -> None:
        if len(self.outcomes) + len(self.waiting) + len(trials) > _MOST_OUTCOMES:
            self.notify(f"A page holds at most {_MOST_OUTCOMES} runs. Clear the solutions, or ask for fewer.")
            return
        self.waiting |= {next(self._names): trial for trial in trials}
        self.selected = None
        self.tell("selected", "outcomes")

    def select(self, outcome: Outcome) -> None:
        """Show one solution, moving to where it belongs."""
        trial = outcome.trial
        if trial.graph is None:
            view = "explore" if self.settings.view == "data" else self.settings.view
            self.settings.load({"K": trial.K, "L": trial.L, "view": view})
        else:
            self.settings.load({"view": "data"})
            if trial.graph is not self.own.graph:
                self.set_own(graph=trial.graph, name="An earlier hypergraph")
        self.selected = outcome
        self.tell("selected")

    def set_outcomes(self, outcomes: Iterable[Outcome]) -> None:
        self.outcomes, self.selected = list(outcomes), None
        self.tell("outcomes", "selected")

    def set_own(self, **changes: Any) -> None:
        if "graph" in changes:
            changes.setdefault("wants_curve", False)
            self.restored.pop("own curve", None)
            self.waiting = {name: trial for name, trial in self.waiting.items() if trial.graph is None}
        self.own = replace(self.own, **changes)
        self.tell("own", "outcomes")

    def task(self, request: Request, then: Callable[[Any], None]) -> None:
        """Do one piece of work in the background. A failure becomes the notice."""
        self._task = request, then
        self.notify("")

    def others_at_work(self) -> int:
        return self._runs.others_at_work()

    def stop(self) -> None:
        self.waiting.clear()
        self._runs.stop()
        self.tell("outcomes")

    def resume(self) -> None:
        self._runs.resume()
        self.tell()

    def notify(self, message: str) -> None:
        self.notice = message
        self.tell("notice")

    def tell(self, *topics: str) -> None:
        """Have the runs and the views catch up soon. Many calls in a row cost one redraw."""
        self._changed.update(topics)
        self._wake()

    def _is_here(self, trial: Trial) -> bool:
        if self.settings.view == "data":
            return trial.graph is not None and trial.graph is self.own.graph
        return (trial.K, trial.L) == (self.settings.K, self.settings.L)

    def _settings_changed(self, *events: Any) -> None:
        names = {event.name for event in events}
        if names & {"K", "L", "m", "Np", "N", "seed", "method", "sampler", "link_Np"}:
            self.restored.clear()
        if names & {"K", "L", "N", "seed", "algorithm", "tuning", "time_limit"}:
            searched = names & {"seed", "algorithm", "tuning", "time_limit"}
            self.waiting = {
                name: t for name, t in self.waiting.items() if t.graph is not None and not searched
            }
            names |= {"outcomes", "selected"}
        self.tell(*names)

    def _wake(self) -> None:
        if not self._woken:
            self._woken = True
            self._schedule(self._catch_up)

    def _requests(self) -> dict[str, Request]:
        state, settings = self.state("curve"), self.settings
        curve = state.snapshot if state.done and not state.error else None
        current = curve if curve and (curve.K, curve.L) == (settings.K, settings.L) else None
        requests = plan.landscape_requests(settings, current) | plan.own_requests(settings, self.own)
        for name in self.restored.keys() & requests.keys():
            requests[name] = Request(iter, ((self.restored[name],),), quick=True, remember=False)
        for name, trial in itertools.islice(self.waiting.items(), RUNS_AT_A_TIME):
            requests[name] = plan.trial_request(trial)
        shown = self.featured()
        if settings.d and shown and shown.s_star is not None:
            requests["distance"] = plan.distance_request(shown, settings.d)
        if self._task:
            requests["file"] = self._task[0]
        return requests

    def _catch_up(self) -> None:
        self._woken = False
        while self._started and self._follow_plan():
            pass
        curve = self.states.get("curve")
        if curve and not (curve.snapshot or curve.done or "tick" in self._changed):
            return  # its first pass takes milliseconds, and one redraw for the whole move is cheaper than two
        self._announce()

    def _follow_plan(self) -> bool:
        """Returns whether a run has finished, which may call for further runs."""
        self._runs.want(self._requests())
        before, self.states = self.states, self._runs.states()
        moved = {name for name in before | self.states if before.get(name) is not self.states.get(name)}
        self._changed |= moved | ({"trials"} if moved & self.waiting.keys() else set())
        finished = [name for name, state in self.states.items() if name in moved and state.done]
        for name in finished:
            self._collect(name, self.states[name])
        return bool(finished)

    def _collect(self, name: str, state: RunState) -> None:
        if name in self.waiting:
            del self.waiting[name]
            self._changed.add("outcomes")
            deliver: Callable[[Any], None] = self.outcomes.append
        elif name == "file" and self._task:
            deliver, self._task = self._task[1], None
        else:
            return
        if state.error:
            self.notify(state.error)
        elif not state.stopped:
            deliver(state.snapshot)
