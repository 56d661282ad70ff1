import os
import subprocess
import sys
from pathlib import Path

import pytest

import bicolor
from bicolor.numerics.fingerprint import source_digest

FILES = {
    "__init__.py": "",
    "top.py": '''"""Prose that reads like code:
from shop import nothing at all.
"""
import shop.plain as plain
from shop import submodule
from .inner.middle import (
    A,  # (the first)
    B,
)
def late():
    from shop.lazy import C
raise SystemExit("a digest imports nothing")
''',
    "plain.py": "",
    "submodule.py": "",
    "lazy.py": "from shop.top import late",
    "inner/__init__.py": "D = 1",
    "inner/middle.py": "from ..bottom import A, B\nfrom . import D",
    "bottom.py": "A = B = 1",
    "unrelated.py": "",
}


def run(folder, script):
    path = os.pathsep.join([str(folder), str(Path(bicolor.__file__).parents[1])])
    settings = {"PYTHONPATH": path, "NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.check_output([sys.executable, "-c", script], env=os.environ | settings, text=True)


def write(folder, files):
    for name, text in files.items():
        (folder / "shop" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "shop" / name).write_text(text)


def test_a_digest_follows_every_kind_of_import_and_nothing_else(tmp_path):
    def digest(folder, files):
        write(folder, files)
        return run(folder, "from bicolor.numerics.fingerprint import *; print(source_digest('shop.top'))")

    original = digest(tmp_path, FILES)
    ignored = [
        name
        for number, (name, text) in enumerate(FILES.items())
        if digest(tmp_path / str(number), FILES | {name: text + "\n# changed"}) == original
    ]
    assert ignored == ["__init__.py", "unrelated.py"]


def test_a_digest_and_the_cache_folder_need_no_numba(tmp_path):
    script = """
import sys
from bicolor.numerics.fingerprint import cache_root, source_digest
print(cache_root(), source_digest("bicolor.landscape.methods"), "numba" in sys.modules, sep="\\n")
"""
    expected = [str(tmp_path / "cache"), source_digest("bicolor.landscape.methods"), "False"]
    assert run(tmp_path, script).splitlines() == expected


def test_a_mistyped_module_is_refused():
    with pytest.raises(ModuleNotFoundError, match=r"landscape\.method'"):
        source_digest("bicolor.landscape.method")


def test_a_cached_kernel_is_compiled_again_when_an_imported_constant_changes(tmp_path):
    kernels = """
from bicolor.numerics.jit import kernel
from .constants import ORDER
@kernel
def order():
    return ORDER
"""
    script = "from shop.kernels import order; print(order(), len(order.stats.cache_hits))"
    write(tmp_path, {"__init__.py": "", "kernels.py": kernels, "constants.py": "ORDER = 8"})
    assert run(tmp_path, script).split() == ["8", "0"]
    assert run(tmp_path, script).split() == ["8", "1"]
    write(tmp_path, {"constants.py": "ORDER = 6"})
    assert run(tmp_path, script).split() == ["6", "0"]
