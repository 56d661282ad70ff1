import ast
import subprocess
import sys
from pathlib import Path

SCRIPT = """
import importlib, pkgutil, sys
import bicolor
DRAWING = "bicolor.api.overlays", "bicolor.api.figures"  # which load with the first plot
for module in pkgutil.walk_packages(bicolor.__path__, "bicolor."):
    if not module.name.startswith(("bicolor.components", "bicolor.__main__", *DRAWING)):
        importlib.import_module(module.name)
assert "bicolor.landscape.quadrature.solver" in sys.modules
print(*sorted({"panel", "bokeh", "holoviews", "param", "components"} & sys.modules.keys()))
"""


def test_the_science_imports_no_user_interface():
    assert subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split() == []


LAYERS = [
    "machine",
    "teaching",
    "settings",
    "state",
    "views",
    "serving",
    "files",
    "commands",
    "connection",
    "lab",
    "server",
]


def test_the_labs_imports_run_one_way():
    root = Path(__file__).parents[1] / "components"
    for path in root.rglob("*.py"):
        place = path.relative_to(root).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(place):
                assert LAYERS.index(node.module.split(".")[0]) < LAYERS.index(place[0]), (path, node.module)
