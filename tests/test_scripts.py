"""Runs the TypeScript's unit tests under Node, on the constants and the schema that a real lab sends."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from bicolor.components.settings import Settings
from bicolor.components.views.constants import constants
from bicolor.components.views.layouts import schema

ROOT = Path(__file__).parents[1]


@pytest.mark.skipif(not (shutil.which("npx") or os.environ.get("CI")), reason="needs Node")
def test_the_scripts_logic(tmp_path):
    esbuild = re.search(r"^ESBUILD \?= (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)[1].split()
    told = {"constants": constants(), "schema": schema(Settings())}
    (tmp_path / "told.json").write_text(json.dumps(told))
    sources = sorted((ROOT / "tests/scripts").glob("*.test.ts"))
    options = ["--platform=node", f"--outdir={tmp_path}", f"--inject:{ROOT / 'tests/scripts/host.ts'}"]
    subprocess.run([*esbuild, *options, *sources], check=True)
    built = [f"{source.stem}.js" for source in sources]
    done = subprocess.run(
        ["node", "--test", "--test-reporter=tap", *built], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
    assert int(re.search(r"^# pass (\d+)", done.stdout, re.MULTILINE)[1]) > len(sources)
