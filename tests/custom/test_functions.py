import functools
import os
import pickle
import subprocess
import sys
import threading
import time

import naive
import numpy as np
import psutil
import pytest

import bicolor
from bicolor.custom import isolated
from bicolor.custom.arrays import arrays_of
from bicolor.custom.base import AlgorithmError
from bicolor.custom.choice import algorithm_of, algorithms_of, load_algorithm
from bicolor.custom.score import Score
from bicolor.ensemble import poisson_hypergraph, regular_hypergraph
from bicolor.hypergraph import Hypergraph, with_random_signs
from bicolor.inputs import InputError
from bicolor.solvers.driver import stream_search

EASY, HARD = regular_hypergraph(4, 4, 40), regular_hypergraph(4, 40, 40)
everywhere = pytest.mark.parametrize("here", [True, False], ids=["here", "in a child"])


def walk(graph, rng, steps=10_000):
    colours, edges = rng.integers(2, size=graph.N), graph.members.reshape(graph.M, -1)
    for _ in range(steps):
        yield colours
        colours[rng.choice(rng.choice(edges[np.ptp(colours[edges], axis=1) == 0]))] ^= 1


def run(function, graph=EASY, here=False, **settings):
    return list(stream_search(graph, algorithm_of(function, here=here), **settings))[-1]


def is_running(pid):
    """A process that a signal has ended takes a moment to go."""
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@everywhere
def test_a_generator_is_stopped_at_its_first_solution(here):
    found = run(walk, here=here, seed=5)
    alone = enumerate(walk(EASY, np.random.default_rng(5)), 1)
    count, colours = next((count, colours) for count, colours in alone if not EASY.violated(colours))
    assert (found.solved, found.sweeps, found.colouring.tolist()) == (True, count, colours.tolist())


@everywhere
def test_the_best_colouring_is_kept_though_the_function_changes_it(here):
    found = run(walk, HARD, here, steps=200)
    counts = [HARD.violated(colours) for colours in walk(HARD, np.random.default_rng(1), 200)]
    assert (found.violated, found.current, found.sweeps) == (min(counts), counts[-1], 200)
    assert not (found.solved or found.timed_out or found.impossible) and "walk ended" in found.failure


def test_a_function_gets_no_credit_for_a_colouring_of_ours():
    pair = Hypergraph.from_edges([[0, 1]])
    assert not any(run(lambda graph, rng: [1, 1], pair, True, seed=seed).solved for seed in range(8))


def test_the_score_follows_few_changes_and_many():
    drawn = with_random_signs(poisson_hypergraph(3, 6, 60), 1)
    graph = Hypergraph.from_clauses([*drawn.clauses(), [1, -1, 2], [3, 4], [3, 4]], 60)
    rng, score, colours = np.random.default_rng(1), Score(graph, "it"), np.zeros(60, int)
    for changes in [1, 2, 0, 30, 3, 60] * 20:
        colours[rng.choice(60, changes, replace=False)] ^= 1
        score.take(colours)
        literals = [{colours[abs(x) - 1] == (x > 0) for x in clause} for clause in graph.clauses()]
        assert score.violated == sum(len(values) == 1 for values in literals)


def test_the_arrays_list_each_link_by_its_hyperedge_and_by_its_vertex():
    arrays = arrays_of(Hypergraph.from_clauses([[2, -1, 4], [-2, 2], [1, 2]], 5))
    assert (arrays.members.tolist(), arrays.signs.tolist()) == ([1, 0, 3, 1, 1, 0, 1], [0, 1, 0, 1, 0, 0, 0])
    assert arrays.starts.tolist() == [0, 2, 6, 6, 7, 7]
    assert (arrays.links.tolist(), arrays.edges.tolist()) == ([1, 5, 0, 3, 4, 6, 2], [0, 2, 0, 1, 1, 2, 0])


@pytest.mark.parametrize(
    ("given", "found"),
    [
        (None, "None"),
        (True, "True"),
        ([0, 1], "2 values"),
        (np.zeros((40, 1)), r"an array of shape \(40, 1\)"),
        ([1, -1] * 20, "the value -1 at position 1.*spins > 0"),
        (np.full(40, 256), "the value 256"),
        ([0.0, 0.5] * 20, "the value 0.5"),
        ([np.nan] * 40, "the value nan"),
        (([0] * 40, 3), r"\(\[0, 0"),
        (["0"] * 40, r"\['0'"),
        ({"nobody": 1}, "a dict"),
    ],
)
def test_what_is_no_colouring_is_refused_with_what_was_expected(given, found):
    with pytest.raises(AlgorithmError, match=f"<lambda> gave {found}") as refusal:
        run(lambda graph, rng: given, here=True)
    assert "40 values, one for each vertex, each 0 or 1" in str(refusal.value)


def test_a_function_cannot_damage_the_hypergraph():
    def by_force(graph, rng):
        with pytest.raises(ValueError, match="read-only"):
            graph.members[0] = 1
        graph.members.flags.writeable = True
        graph.members[:] = np.arange(len(graph.members)) % 2
        return np.arange(graph.N) % 2

    edges = list(HARD.edges())
    found = run(by_force, HARD, True)
    assert list(HARD.edges()) == edges and found.violated == naive.violated(edges, found.colouring) > 0


def test_keywords_are_parameters():
    def tuned(graph, rng, noise=0.3, steps=5, rule="greedy", *, seed=0):
        return [0] * graph.N

    algorithm = algorithm_of(tuned)
    assert [(each.name, each.default) for each in algorithm.parameters] == [("noise", 0.3), ("steps", 5)]
    assert repr(algorithm.checked({"steps": 1e3, "rule": "lazy"})) == "{'steps': 1000, 'rule': 'lazy'}"
    with pytest.raises(InputError, match="heat is no parameter of tuned, which takes noise, steps, rule"):
        algorithm.checked({"heat": 1})
    with pytest.raises(InputError, match=r"must take a hypergraph and a random generator"):
        algorithm_of(lambda graph: None)
    with pytest.raises(InputError, match="needs a value for depth"):
        run(lambda graph, rng, depth: None)


def test_an_exception_shows_the_line_of_a_cell():
    source, cell = (
        "def broken(graph, rng):\n    yield [0] * graph.N\n    return 1 / 0\n",
        {"__name__": "__main__"},
    )
    sys.modules["linecache"].cache["<cell 7>"] = len(source), None, source.splitlines(True), "<cell 7>"
    exec(compile(source, "<cell 7>", "exec"), cell)
    with pytest.raises(AlgorithmError) as error:
        run(cell["broken"])
    assert str(error.value).splitlines() == [
        "broken raised ZeroDivisionError: division by zero",
        '  File "<cell 7>", line 3, in broken',
        "    return 1 / 0",
    ]
    with pytest.raises(ZeroDivisionError):
        run(cell["broken"], here=True)


def test_libraries_are_loaded_before_the_clock_starts():
    def lazy(graph, rng):
        loaded = {"bicolor.api", "wave"} <= sys.modules.keys()
        import wave  # noqa: F401

        return [loaded] * bicolor.arrays(graph).N

    assert run(lazy).colouring.all()


def test_a_crash_is_reported_and_spoils_no_later_run():
    with pytest.raises(AlgorithmError, match="exit status 7"):
        run(lambda graph, rng: os._exit(7))
    assert run(walk).solved


def stuck(graph, rng, note):
    helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    note.write_text(f"{os.getpid()} {helper.pid}")
    yield np.arange(graph.N) % 2
    10**10**10


@pytest.mark.parametrize("ending", ["limit", "close"])
def test_a_function_that_hangs_is_ended_with_its_own_children(ending, tmp_path):
    limit = 0.5 if ending == "limit" else 600
    search = stream_search(HARD, algorithm_of(stuck), time_limit=limit, note=tmp_path / "note")
    if ending == "limit":
        *_, found = search
        assert (found.timed_out, found.seconds, found.solved) == (True, 0.5, False)
        assert found.violated == HARD.violated(np.arange(40) % 2)
    else:
        next(attempt for attempt in search if attempt.sweeps)
        next(search)
        search.close()
    own, helper = map(int, (tmp_path / "note").read_text().split())
    assert not is_running(own)
    wait_until(lambda: not is_running(helper))


def test_an_idle_child_serves_the_next_run_afresh_and_then_ends():
    isolated.end_idle()
    calls = []

    def counting(graph, rng):
        calls.append(1)
        raise ValueError(f"{len(calls)} in {os.getpid()}")

    algorithm, messages = algorithm_of(counting), set()
    for _ in range(2):
        with pytest.raises(AlgorithmError, match="ValueError: 1 in") as error:
            run(algorithm)
        messages.add(str(error.value))
    (message,) = messages
    wait_until(lambda: not is_running(int(message.split()[5])))
    assert not isolated._idle


def test_a_numba_function_gets_arrays_and_is_not_charged_for_compiling(tmp_path):
    (tmp_path / "fast.py").write_text(
        "import collections, numba, numpy as np\n"
        "Pair = collections.namedtuple('Pair', 'low high')\n"
        "@numba.njit('int64(int64)')\n"
        "def count(n): return Pair(0, 1).high + count(n - 1) if n else 0\n"
        "@numba.njit\n"
        "def signs(graph, rng):\n"
        "    yield np.sort(graph.signs[: count(graph.N)])  # a sort takes seconds to compile\n"
    )
    graph = Hypergraph.from_clauses([[1, -2, 3], [1, 3]])
    snapshots = list(stream_search(graph, load_algorithm(f"{tmp_path}/fast.py:signs"), time_limit=0.5))
    assert snapshots[-1].solved and snapshots[-1].colouring.tolist() == [0, 0, 1]
    compiling = [each.seconds for each in snapshots if each.stage == "compiling"]
    assert len(compiling) > len(set(compiling))


@pytest.mark.parametrize("algorithm", ["walksat", walk])
def test_time_spent_suspended_does_not_count(algorithm, monkeypatch):
    clock, late = time.perf_counter, 0.0
    monkeypatch.setattr(time, "perf_counter", lambda: clock() + late)
    settings = {"max_sweeps": 1000} if algorithm == "walksat" else {"steps": 300}
    for found in stream_search(HARD, algorithm_of(algorithm, here=True), time_limit=500, **settings):
        late += 1000
        assert not found.timed_out
    assert late > 3000 and found.failure and found.seconds < 500


@pytest.mark.parametrize("algorithm", ["walksat", walk])
def test_only_the_last_snapshot_says_that_time_ran_out(algorithm):
    *others, last = stream_search(HARD, algorithm_of(algorithm, here=True), time_limit=0.001)
    assert last.timed_out and "0.001 s" in last.failure
    assert not any(each.timed_out or each.failure for each in others)


FILE = """
import functools
import numba
import neighbour
LEVEL = 1
class Rule:
    def pick(self): return 2
@numba.njit
def kernel(x): return x + 3
@functools.cache
def cached(): return 4
def mine(graph, rng, noise=5):
    import late
    return [LEVEL, Rule().pick(), kernel, cached(), neighbour.SIX, {"a", "b", "c"}, 8]
def other(): return 9
"""


def test_the_digest_follows_all_that_the_function_uses_and_nothing_else(tmp_path):
    files = {"mine.py": FILE, "neighbour.py": "SIX = 6\n", "late.py": "SEVEN = 7\n"}
    script = """
import pathlib, sys
from bicolor.custom.choice import _module, load_algorithm
sys.dont_write_bytecode = True
harmless = [("", ""), ("9", "0"), ("LEVEL = 1", "# a note\\nLEVEL = 1")]
for old, new in [*harmless, *((str(n), "0") for n in range(1, 9))]:
    for name, text in FILES.items():
        pathlib.Path(name).write_text(text.replace(old, new))
    sys.modules.pop("neighbour", None)
    _module.cache_clear()
    print(load_algorithm("mine.py:mine").code)
"""
    command = [sys.executable, "-c", f"FILES = {files!r}{script}"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    first, second = (
        subprocess.check_output(command, cwd=tmp_path, env=environment | {"PYTHONHASHSEED": seed}).split()
        for seed in "12"
    )
    assert first == second and len(set(first[:3])) == 1 and len(set(first[2:])) == 9


def test_a_function_travels_without_its_file(tmp_path):
    (tmp_path / "beside_it.py").write_text("def halves(N):\n    return [0, 1] * (N // 2)\n")
    (tmp_path / "it.py").write_text(
        "import beside_it\nhalve = lambda graph, rng: beside_it.halves(graph.N)\n"
    )
    sent = pickle.dumps(load_algorithm(f"{tmp_path}/it.py:halve"))
    for name in ("it.py", "beside_it.py"):
        (tmp_path / name).unlink()
    assert str(algorithm := pickle.loads(sent)) == "halve"
    assert run(algorithm).colouring.tolist() == [0, 1] * 20


def test_what_cannot_be_pickled_runs_from_its_file_or_is_refused(tmp_path):
    text = "import threading\nL = threading.Lock()\ndef held(g, rng):\n    with L: return [1] * g.N\n"
    (tmp_path / "held.py").write_text(text)
    assert run(load_algorithm(f"{tmp_path}/held.py:held")).colouring.all()
    lock = threading.Lock()
    with pytest.raises(InputError, match=r"cannot be sent to another process.*lock"):
        algorithm_of(lambda graph, rng: lock)


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        (None, ":f", "Cannot read"),
        ("def g(): pass", ":f", "defines no f. It defines g"),
        ("def f(): pass", "", "write FILE.py:NAME"),
        ("f = 3", ":f", "of the type int"),
        ("def f(:", ":f", "(?s)line 1.*SyntaxError"),
        ("x = 1\nimport nowhere", ":f", "(?s)line 2.*import nowhere"),
    ],
)
def test_a_bad_file_names_its_cause(text, name, cause, tmp_path):
    if text:
        (tmp_path / "bad.py").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_algorithm(f"{tmp_path}/bad.py{name}")


def test_text_is_never_run_as_code_unless_it_is_loaded(tmp_path):
    (tmp_path / "trap.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    for use in (algorithm_of, algorithms_of, functools.partial(stream_search, EASY)):
        with pytest.raises(InputError, match="choose from"):
            use(f"{tmp_path}/trap.py:f")
    assert not (tmp_path / "ran").exists()


def test_two_algorithms_may_not_share_a_name():
    assert list(map(str, algorithms_of([walk, "sa", walk, "sa"]))) == ["walk", "sa"]
    with pytest.raises(InputError, match="Two algorithms are named walk"):
        algorithms_of([walk, functools.partial(walk, steps=3)])
