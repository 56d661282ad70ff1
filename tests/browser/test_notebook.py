"""The README's notebook in a real JupyterLab, with no network."""

import json
import re
import sys

import pytest
from playwright.sync_api import expect

from tests.harness.server import ROOT, serving

OWN = r"cdn.holoviz.org.*css|ERR_FAILED"  # Panel asks for some style sheets of its own, and does without
TITLES = """() => (window.Bokeh?.documents ?? []).flatMap(each => [...each.all_models])
    .filter(model => model.name?.startsWith("Complexity")).map(model => model.title.text).join("|")"""
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false"},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
}


@pytest.fixture
def jupyter(tmp_path, browser):
    readme = re.search(
        r"```python\n(import panel.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL
    )
    sources = [
        readme[1],
        "lab.param.update(L=18, N=400, method='quadrature');",
        'pn.bind("Python has {}".format, lab.param.L)',
    ]
    sources[-1] = f"pn.panel({sources[-1]})"
    cells = [
        {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None, "source": text}
        for text in sources
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = {"nbformat": 4, "nbformat_minor": 4, "metadata": kernel, "cells": cells}
    (tmp_path / "lab.ipynb").write_text(json.dumps(notebook))
    for name, values in SETTINGS.items():
        path = tmp_path / "config/lab/user-settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
    ]
    command += ["--IdentityProvider.token=test", "--LabApp.extension_manager=readonly"]
    homes = {f"JUPYTER_{name.upper()}_DIR": str(tmp_path / name) for name in ("config", "data", "runtime")}
    with serving(command, tmp_path, **homes) as server:
        yield server
        server.process.terminate()  # which ends its kernel too
        server.process.wait()


def test_it_draws_streams_searches_and_downloads_after_run_all_and_after_a_cell_is_run_again(
    open_page, jupyter
):
    page = open_page(
        "token=test", address=jupyter.address + "lab/tree/lab.ipynb", size=(1500, 1100), expected_errors=OWN
    ).page

    def command(name):
        page.evaluate(f"void jupyterapp.commands.execute('notebook:{name}')")

    def titled(text):
        page.wait_for_function(f"({TITLES})().includes({text!r})", polling=100)

    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
    )
    command("run-all-cells")
    titled("K = 4, L = 18")
    lab = page.locator(".lab")
    lab.locator(".slider-L [role=slider]").press("ArrowLeft")
    expect(page.get_by_text("Python has 17")).to_be_visible()
    lab.locator("#controls").get_by_role("button", name="Find a solution").click()
    expect(lab.locator("[data-name=Runs]")).to_contain_text(
        re.compile("L = 17.*solved and verified", re.DOTALL)
    )
    lab.get_by_role("button", name="Download", exact=True).click()
    with page.expect_download() as started:
        lab.get_by_role("button", name="hMETIS").click()
    assert b"1700 400" in started.value.path().read_bytes()

    lab.get_by_role("button", name="Your data").click()
    lab.locator("[data-name='open hypergraph'] input").set_input_files(
        {"name": "two.txt", "mimeType": "", "buffer": b"a b c\nc d e\n"}
    )
    expect(lab.locator(".own")).to_contain_text("5 vertices")
    lab.get_by_role("button", name="Algorithms").click()
    expect(lab.locator("[data-name=Whitening] canvas").first).to_be_visible()

    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
    command("run-cell")
    titled("K = 4, L = 19")
    expect(lab).to_have_count(1)
    lab.locator(".slider-L [role=slider]").press("ArrowLeft")
    lab.get_by_role("button", name="Theory").click()
    expect(lab.locator("[data-name='Law of the cavity field']")).to_contain_text("% frozen")
