import json
import subprocess
import sys

import pytest

# A fresh process shows which kernels a call needs, whether it compiles them or loads them.
SCRIPT = """
import importlib, json, pkgutil
import numba, bicolor
from bicolor.numerics.dispatchers import Kernel
from bicolor.precompile import precompile

modules = [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(bicolor.__path__, "bicolor.")
    if not found.name.startswith(("bicolor.components", "bicolor.__main__"))
]
kernels = {value for module in modules for value in vars(module).values() if isinstance(value, Kernel)}

def name(kernel):
    return f"{kernel.py_func.__module__}.{kernel.py_func.__name__}"

def newly_needed(call):
    before = {kernel: len(kernel.signatures) for kernel in kernels}
    call()
    return sorted(name(kernel) for kernel in kernels if len(kernel.signatures) > before[kernel])

def with_callees(compiled):
    yield compiled
    for used in compiled.py_func.__code__.co_names:
        if numba.extending.is_jitted(callee := compiled.py_func.__globals__.get(used)):
            yield from with_callees(callee)

def solution():
    graph = bicolor.regular_hypergraph(4, 19, 10_000)
    assert bicolor.analyse(graph, bicolor.solve(graph).colouring).profile

report = {}
for group, call in {
    "curve": lambda: bicolor.complexity(6, 121),
    "solution": solution,
    "sampling": lambda: bicolor.complexity(6, 121, 1, method="population", population=200),
}.items():
    assert newly_needed(lambda: precompile(group))
    report[group] = newly_needed(call)
precompile()
covered = {callee for kernel in kernels if kernel.signatures for callee in with_callees(kernel)}
report["all"] = sorted(map(name, kernels - covered))
print(json.dumps(report))
"""


def test_no_kernel_is_left_out_of_its_group_or_of_the_whole():
    missing = json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT]))
    assert missing == {"curve": [], "solution": [], "sampling": [], "all": []}


def test_an_unknown_group_is_refused_before_any_work(monkeypatch, capsys):
    from bicolor import precompile

    monkeypatch.setitem(precompile.GROUPS, "curve", pytest.fail)
    monkeypatch.setattr(sys, "argv", ["precompile", "curve", "curves"])
    with pytest.raises(SystemExit, match="2"):
        precompile.main()
    assert (
        "curves is not allowed: choose from curve, search, solution, sampling, rest"
        in capsys.readouterr().err
    )
