"""The built wheel, installed outside the checkout, read-only and with nowhere to cache its kernels."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from tests.harness.server import ROOT, serving

SOURCES = {"bicolor": "bicolor", "components": "bicolor/components", "docs/notebooks": "bicolor/notebooks"}


def run(*command):
    subprocess.run(list(map(str, command)), check=True)


def test_the_wheel_serves_the_dashboard(open_page, tmp_path):
    source, venv = tmp_path / "source", tmp_path / "venv"
    for folder in SOURCES:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    expected = {
        Path(package, path.relative_to(source / folder))
        for folder, package in SOURCES.items()
        for path in (source / folder).rglob("*.*")
        if source / "components/browser" not in path.parents  # users get its bundles
    }
    pip = (sys.executable, "-m", "pip", "--quiet")
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", tmp_path, source)
    shutil.rmtree(source)
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    run(*pip, "--python", venv, "install", "--no-deps", "--no-compile", next(tmp_path.glob("*.whl")))

    [site] = venv.glob("lib/*/site-packages")
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"bicolor"}
    assert {path.relative_to(site) for path in (site / "bicolor").rglob("*.*")} == expected
    # This lends the libraries, but not the hook of the editable install.
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))

    # Permissions do not bind root, so the caches lie below a file, and the install is checked afterwards.
    nowhere = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), str(site / "libraries.pth" / "x"))
    before = set(venv.rglob("*"))
    with serving(
        [venv / "bin/bicolor", "serve", "--workers", "1"],
        tmp_path,
        PYTHONDONTWRITEBYTECODE="1",
        PYTHONPATH="",
        **nowhere,
    ) as server:
        lab = open_page("view=theory&method=quadrature", address=server.address)
        lab.page.get_by_text("Compiling, on the first start").first.wait_for()
        assert "s = 0.0160, Σ = 0.0369" in lab.wait_for_title("Complexity", "m = 1: s =")
        lab.page.close()
    assert set(venv.rglob("*")) == before
