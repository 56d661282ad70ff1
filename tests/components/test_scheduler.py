import itertools
import os
import threading
import time
from functools import partial
from types import SimpleNamespace

import pytest
from bicolor.components.machine.scheduler import Request, Runs, Scheduler

from bicolor.ensemble import regular_hypergraph
from bicolor.inputs import InputError
from bicolor.solvers.driver import stream_search
from bicolor.solvers.protocol import Algorithm, Report
from bicolor.solvers.registry import ALGORITHMS

TIMED_OUT = "timed out".__eq__


class Page(Runs):
    def __init__(self, scheduler):
        self.woken = threading.Event()
        super().__init__(scheduler, self.woken.set)

    def until(self, name, condition):
        while not condition(state := self.states()[name]):
            assert self.woken.wait(30)
            self.woken.clear()
        return state


def endless(closed=None):
    try:
        for count in itertools.count(1):
            time.sleep(0.002)
            yield count
    finally:
        if closed:
            closed.set()


def test_equal_requests_share_one_computation_and_its_result():
    calls, release = [], threading.Event()

    def once():
        calls.append(release.wait(30))
        yield "result"

    scheduler = Scheduler(2)
    pages = [Page(scheduler) for _ in range(3)]
    for page in pages[:2]:
        page.want({"run": Request(once, ())})
    release.set()
    assert [page.until("run", lambda s: s.done).snapshot for page in pages[:2]] == ["result"] * 2
    pages[2].want({"run": Request(once, ())})
    assert pages[2].states()["run"].snapshot == "result"
    assert len(calls) == 1


def test_a_run_ends_only_when_its_last_page_has_left():
    scheduler, closed = Scheduler(1), threading.Event()
    first, second = Page(scheduler), Page(scheduler)
    for page in (first, second):
        page.want({"run": Request(endless, (closed,))})
    seen = first.until("run", lambda s: s.snapshot).snapshot
    first.want({})
    second.until("run", lambda s: s.snapshot > seen + 50)
    assert not closed.is_set()
    second.want({"run": Request(iter, ("x",))})
    assert second.states()["run"].snapshot in (None, "x")
    assert closed.wait(30)


def test_quick_work_does_not_wait_for_a_blocked_long_run():
    release, page = threading.Event(), Page(Scheduler(1))
    page.want({"long": Request(map, (release.wait, (30,))), "quick": Request(iter, ("abc",), quick=True)})
    assert page.until("quick", lambda s: s.done).snapshot == "c"
    assert not page.states()["long"].done
    release.set()


def taking_turns(note, name):
    for count in itertools.count():
        note(name)
        time.sleep(0.04)  # longer than a slice
        yield count


def test_pages_get_equal_turns_however_many_runs_they_have():
    turns, scheduler = [], Scheduler(1)
    greedy, modest = Page(scheduler), Page(scheduler)
    greedy.want({name: Request(taking_turns, (turns.append, name)) for name in ("g1", "g2", "g3", "g4")})
    modest.want({"m": Request(taking_turns, (turns.append, "m"))})
    modest.until("m", lambda s: len(turns) > 20)
    greedy.want({})
    modest.want({})
    assert turns[10:20].count("m") == 5


def test_an_unasked_check_yields_to_a_search_but_does_not_starve():
    turns, scheduler = [], Scheduler(1)
    checking, searching = Page(scheduler), Page(scheduler)
    checking.want({"run": Request(taking_turns, (turns.append, "check"), unasked=True)})
    searching.want({"run": Request(taking_turns, (turns.append, "search"))})
    searching.until("run", lambda s: len(turns) > 24)
    checking.want({})
    searching.want({})
    assert turns[8:24].count("check") == 2


def needing(megabytes, name):
    return Request(lambda name: endless(), (name,), memory=megabytes * 10**6)


def places(*pages):
    return [state.queue_place for page in pages for state in page.states().values()]


def test_runs_queue_for_memory_and_impossible_ones_are_refused():
    scheduler = Scheduler(2, memory=100 * 10**6)
    pages = [Page(scheduler) for _ in range(4)]
    for page, megabytes in zip(pages, (40, 40, 40, 1), strict=True):
        page.want({"run": needing(megabytes, page)})
    assert places(*pages) == [0, 0, 1, 2]
    assert pages[0].others_at_work() == 1
    pages[0].stop()
    assert pages[0].states()["run"].stopped
    assert pages[2].until("run", lambda s: s.snapshot).queue_place == 0
    pages[3].want({"huge": needing(1000, "huge")})
    assert "1000 MB, and this server allows a page 50 MB" in pages[3].states()["huge"].error
    for page in pages:
        page.want({})


def test_a_page_past_its_share_of_memory_holds_up_only_itself():
    scheduler = Scheduler(2, memory=100 * 10**6)
    greedy, modest = Page(scheduler), Page(scheduler)
    greedy.want({name: needing(45, name) for name in "abc"})
    modest.want({"run": needing(45, "d")})
    assert places(greedy, modest) == [0, 1, 2, 0]
    greedy.want({})
    modest.want({})


def test_a_run_ends_at_the_time_limit_and_keeps_what_it_has():
    page = Page(Scheduler(1, seconds=0.1))
    page.want({"run": Request(itertools.count, (1,), timed=True)})
    state = page.until("run", lambda s: s.done)
    assert "limit of 0.1 s" in state.error
    assert state.snapshot > 0


@pytest.mark.parametrize(
    ("error", "message"), [(InputError("too big"), "too big"), (KeyError(1), "KeyError")]
)
def test_a_failure_is_reported_and_the_worker_lives_on(error, message):
    def failing():
        yield 1
        raise error

    page = Page(Scheduler(1))
    page.want({"bad": Request(failing, ()), "good": Request(iter, ("x",))})
    assert message in page.until("bad", lambda s: s.done).error
    assert page.until("good", lambda s: s.done).snapshot == "x"


def test_a_result_that_depends_on_the_load_is_computed_again_for_the_next_page():
    calls, scheduler = [], Scheduler(1)

    def search(result):
        calls.append(result)
        yield result

    for result in ("solved", "solved", "timed out", "timed out"):
        page = Page(scheduler)
        page.want({"run": Request(search, (result,), depends_on_load=TIMED_OUT)})
        page.until("run", lambda s: s.done)
    assert calls == ["solved", "timed out", "timed out"]


def test_a_search_is_not_charged_for_the_time_that_others_have_its_core(monkeypatch):
    def starved(graph, rng, **values):
        for _ in range(5):
            time.sleep(0.1)
            yield Report(1, graph.M, None, graph.M, "waiting")
        return "it gave up"

    monkeypatch.setitem(ALGORITHMS, "walksat", Algorithm("walksat", "", starved))
    search = partial(stream_search, regular_hypergraph(4, 20, 100), "walksat", 1, 0.2)
    assert list(search())[-1].timed_out
    page = Page(Scheduler(1))
    page.want({"run": Request(search, ())})
    assert page.until("run", lambda s: s.done).snapshot.failure == "it gave up"


def test_a_dropped_run_is_closed_even_if_something_still_refers_to_it():
    page, snapshots = Page(Scheduler(1)), endless(closed := threading.Event())
    page.want({"run": Request(iter, (snapshots,))})
    page.until("run", lambda s: s.snapshot)
    page.want({})
    assert closed.wait(30)


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_only_linux_lowers_a_threads_priority_since_elsewhere_that_is_the_whole_process(system, monkeypatch):
    monkeypatch.setattr("bicolor.components.machine.scheduler.sys", SimpleNamespace(platform=system))
    page = Page(Scheduler(1))
    page.want({"run": Request(map, (os.nice, (0,)))})
    assert page.until("run", lambda s: s.done).snapshot == os.nice(0)


def test_long_runs_give_way_to_a_short_answer_but_not_for_ever(monkeypatch):
    monkeypatch.setattr("bicolor.components.machine.scheduler._LONGEST_WAIT", 1000)
    turns, release, page = [], threading.Event(), Page(Scheduler(2))
    long = {"long": Request(taking_turns, (turns.append, "long"))}
    page.want(long)
    page.until("long", lambda s: s.snapshot)
    page.want(long | {"answer": Request(map, (release.wait, (30,)), quick=True)})
    before = len(turns)
    time.sleep(0.3)
    assert len(turns) <= before + 1  # the slice that had begun
    monkeypatch.undo()
    page.until("long", lambda s: len(turns) > before + 2)
    assert not page.states()["answer"].done
    release.set()
    page.want({})
