import subprocess
import sys

SCRIPT = """
import importlib, pkgutil, sys
import bicolor
for module in pkgutil.walk_packages(bicolor.__path__, "bicolor."):
    if not module.name.startswith(("bicolor.components", "bicolor.__main__")):
        importlib.import_module(module.name)
assert "bicolor.landscape.quadrature.solver" in sys.modules
print(*sorted({"panel", "bokeh", "holoviews", "param", "components"} & sys.modules.keys()))
"""


def test_the_science_imports_no_user_interface():
    assert subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split() == []
