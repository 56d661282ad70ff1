"""One page's laboratory: settings go in, runs follow them, and views are told what changed."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from bicolor.experiment import PLANTED, Outcome, Trial
from bicolor.inputs import InputError
from bicolor.solvers.registry import ALGORITHMS

from . import plan
from .runs import CORES, Request, Runs, RunState, Scheduler
from .settings import Settings

_RUNS_AT_A_TIME = min(CORES, 4)
_MOST_OUTCOMES = 300


@dataclass(frozen=True, eq=False)
class Listener:
    topics: frozenset[str]
    call: Callable[[], None]


class Lab:
    """A topic is the name of a setting, of a run, or "outcomes", "trials", "selected", "notice", "runs".

    ``schedule`` must arrange, from any thread, for a function to run soon on the page's own loop.
    """

    def __init__(self, settings: Settings, scheduler: Scheduler, schedule: Callable[[Callable[[], None]], None]):
        self.settings = settings
        self.outcomes: list[Outcome] = []  # finished
        self.selected: Outcome | None = None
        self.notice = ""
        self.states: dict[str, RunState] = {}
        self.waiting: dict[str, Trial] = {}  # by the name of its run; the first few are running
        self._schedule, self._woken, self._started = schedule, False, False
        self._runs = Runs(scheduler, self._wake)
        self._listeners: list[Listener] = []
        self._changed: set[str] = set()
        self._names = (f"trial {number}" for number in itertools.count())
        settings.param.watch(self._settings_changed, [name for name in settings.param if name != "name"])

    def start(self) -> None:
        """Begin computing. Called once the page is on screen, so that compiling cannot delay it."""
        self._started = True
        self.tell()

    def close(self) -> None:
        self._started = False
        self._listeners.clear()
        self._runs.want({})

    def listen(self, topics: Iterable[str], call: Callable[[], None]) -> Listener:
        """Call now, and whenever one of the topics changes."""
        self._listeners.append(listener := Listener(frozenset(topics), call))
        call()
        return listener

    def forget(self, listener: Listener) -> None:
        self._listeners.remove(listener)

    def state(self, name: str) -> RunState:
        return self.states.get(name, RunState())

    def snapshot(self, name: str) -> Any:
        return self.state(name).snapshot

    def running(self) -> list[Outcome]:
        return [outcome for name in self.waiting if (outcome := self.snapshot(name))]

    def outcomes_here(self) -> list[Outcome]:
        here = (self.settings.K, self.settings.L)
        return [outcome for outcome in self.outcomes if (outcome.trial.K, outcome.trial.L) == here]

    def featured(self) -> Outcome | None:
        """The run that the single-solution views show: the chosen one, or else the newest."""
        return self.selected or next(iter(self.running() or self.outcomes_here()[-1:]), None)

    def find(self, algorithms: Iterable[str], runs: int = 1, keep_notice: bool = False) -> None:
        """Queue runs, each with the first seed that its algorithm has not used here."""
        try:
            trials = [self._trial(name) for name in algorithms]
        except InputError as error:
            self.notify(str(error))
            return
        if len(self.outcomes) + len(self.waiting) + runs * len(trials) > _MOST_OUTCOMES:
            self.notify(f"A page holds at most {_MOST_OUTCOMES} runs. Clear the table, or ask for fewer.")
            return
        used = {outcome.trial for outcome in self.outcomes} | set(self.waiting.values())
        for _, trial in itertools.product(range(runs), trials):
            while trial in used:
                trial = replace(trial, seed=trial.seed + 1)
            used.add(trial)
            self.waiting[next(self._names)] = trial
        self.selected, self.notice = None, self.notice if keep_notice else ""
        self.tell("selected", "outcomes", "notice")

    def select(self, outcome: Outcome) -> None:
        """Show one solution, moving to its (K, L)."""
        self.settings.load({"K": outcome.trial.K, "L": outcome.trial.L})
        self.selected = outcome
        self.tell("selected")

    def set_outcomes(self, outcomes: Iterable[Outcome]) -> None:
        self.outcomes, self.selected = list(outcomes), None
        self.tell("outcomes", "selected")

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

    def _trial(self, algorithm: str) -> Trial:
        s = self.settings
        if algorithm == PLANTED:
            return Trial(s.K, s.L, s.size(planted=True)[0], PLANTED, s.seed)
        N = s.size(ALGORITHMS[algorithm].quick_links)[0]
        return Trial(s.K, s.L, N, algorithm, s.seed, s.parameters(algorithm), s.time_limit)

    def _settings_changed(self, *events: Any) -> None:
        names = {event.name for event in events}
        if names & {"K", "L"}:
            self.selected = None
        if names & {"K", "L", "N", "seed", "algorithm", "tuning", "time_limit"}:
            self.waiting.clear()
            names |= {"outcomes", "selected"}
        self.tell(*names)

    def _wake(self) -> None:
        if not self._woken:
            self._woken = True
            self._schedule(self._catch_up)

    def _requests(self) -> dict[str, Request]:
        curve = self.state("curve")
        current = curve.done and not curve.error and (curve.snapshot.K, curve.snapshot.L) == (self.settings.K, self.settings.L)
        requests = plan.landscape_requests(self.settings, curve.snapshot if current else None)
        for name, trial in itertools.islice(self.waiting.items(), _RUNS_AT_A_TIME):
            requests[name] = plan.trial_request(trial)
        shown = self.featured()
        if self.settings.d and shown and shown.s_star is not None:
            requests["distance"] = plan.distance_request(shown, self.settings.d)
        return requests

    def _catch_up(self) -> None:
        self._woken = False
        changed, self._changed = self._changed, set()
        while self._started and (moved := self._follow_plan()):
            changed |= moved
        for listener in list(self._listeners):
            if listener.topics & changed and listener in self._listeners:
                listener.call()

    def _follow_plan(self) -> set[str]:
        """Returns the topics that changed. A result may call for further runs, so it is called again."""
        self._runs.want(self._requests())
        before, self.states = self.states, self._runs.states()
        moved = {name for name in before | self.states if before.get(name) is not self.states.get(name)}
        for name in [name for name in self.waiting if name in moved]:
            moved.add("trials")
            if (state := self.state(name)).done:
                del self.waiting[name]
                moved.add("outcomes")
                if state.error:
                    self.notify(state.error)
                else:
                    self.outcomes.append(state.snapshot)
        return moved and moved | {"runs"}
