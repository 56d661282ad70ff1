import csv
import io
import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from bicolor.ensemble import regular_hypergraph
from bicolor.formats import hypergraph_bytes, parse_hypergraph, parse_solution
from bicolor.sweep.table import table_bytes

COMMITTEES = "<img src=x>,=SUM(A1),Zoë\nZoë,Ann,Bo\nBo\nAnn,=SUM(A1)\n".encode("utf-16")


def upload(lab, kind, name, data):
    lab.page.locator(f".open_{kind} input[type=file]").set_input_files(
        {"name": name, "mimeType": "", "buffer": data}
    )


def download(lab, label, which=0):
    with lab.page.expect_download() as started:
        lab.page.locator(".downloads").get_by_role("button", name=label).nth(which).click()
    return started.value.path().read_bytes()


def open_downloads(lab):
    lab.page.locator(".download button").click()


def test_a_messy_file_is_explained_mended_solved_and_comes_back_with_its_labels(open_page):
    lab = open_page("view=data")
    upload(lab, "hypergraph", "Committees.TXT", COMMITTEES)
    summary = lab.page.locator(".own")
    expect(summary).to_contain_text("5 vertices, 4 hyperedges")
    expect(summary).to_contain_text("theory does not apply")
    expect(summary).to_contain_text("vertex 'Bo'")
    upload(lab, "hypergraph", "bad.cnf", b"p cnf 2 1\n1 -2 0\n")
    expect(lab.page.locator(".notice")).to_contain_text("bad.cnf")
    lab.press("Drop single-vertex hyperedges")
    expect(summary).to_contain_text("5 vertices, 3 hyperedges")
    lab.press("Find solutions")
    expect(lab.page.locator(".solutions")).to_contain_text("solved and verified")
    open_downloads(lab)
    colours = dict(list(csv.reader(io.StringIO(download(lab, "By label").decode("utf-8-sig"))))[1:])
    assert colours.keys() == {"<img src=x>", "'=SUM(A1)", "Zoë", "Ann", "Bo"}
    assert colours["Ann"] != colours["'=SUM(A1)"]
    graph = parse_hypergraph(download(lab, "HIF"), "back.json")
    assert graph.violated(parse_solution(download(lab, "SAT form"), "back.sol", graph)) == 0


def test_an_upload_gets_its_own_curve_and_an_uploaded_solution_is_analysed(open_page):
    lab = open_page("view=data&link_Np=40")
    upload(lab, "hypergraph", "tree.hgr", b"2 5\n1 2 3\n3 4 5\n")
    expect(lab.page.locator(".own")).to_contain_text("tree.hgr")
    upload(lab, "solution", "other.out", b"c another solver\ns SATISFIABLE\nv 1 -2 3 -4 5 0\n")
    lab.wait_for_title("Entropy against distance", "s* = 0.5781")  # ln(18)/5
    upload(lab, "hypergraph", "regular.hgr.gz", hypergraph_bytes(regular_hypergraph(4, 19, 60), "x.hgr.gz"))
    expect(lab.page.locator(".own")).to_contain_text("(4,19)-regular")
    lab.press("Compute its Σ(s)")
    lab.wait(
        "Complexity of your hypergraph", "layer('frozen').x.length > 0 && layer('ensemble').xs.length > 0"
    )


def test_plots_download_and_a_workspace_opens_again(open_page):
    lab = open_page("K=4&L=19&N=1000&Np=300&seed=9")
    expect(lab.page.locator(".tabulator-row")).to_have_count(1)
    expect(lab.page.locator(".status")).to_contain_text("Up to date")
    title, sampled = (
        lab.wait_for_title("Entropy against distance", "s*"),
        lab.column("Complexity", "error bars", "x0"),
    )
    open_downloads(lab)
    assert download(lab, "PNG", 2).startswith(b"\x89PNG")
    assert ElementTree.fromstring(download(lab, "SVG", 2)).tag.endswith("svg")
    rows = [
        row
        for row in csv.DictReader(io.StringIO(download(lab, "CSV", 2).decode()))
        if row["layer"] == "unfrozen"
    ]
    assert next(float(row["sigma"]) for row in rows if row["m"] == "1.0") == pytest.approx(0.003168, abs=1e-5)
    saved = download(lab, "Save workspace")

    later = open_page("view=data")
    upload(later, "workspace", "workspace.json.gz", saved)
    expect(later.page).to_have_url(re.compile("view=explore&K=4&L=19.*seed=9"))
    later.wait_for_title("Entropy against distance", title)
    later.wait("Complexity", f"layer('error bars').x0.length == {len(sampled)}")
    assert later.column("Complexity", "error bars", "x0") == sampled


def test_a_file_past_the_limit_is_refused_before_it_is_sent_and_a_sweeps_table_opens(open_page, tmp_path):
    (tmp_path / "big.txt").write_bytes(b"1 2 3\n" * 8_400_000)
    lab = open_page("view=data", expected_errors="exceeds maximum")
    lab.page.locator(".open_hypergraph input[type=file]").set_input_files(tmp_path / "big.txt")
    expect(lab.page.locator(".notice")).to_contain_text(re.compile("too large.*up to 50 MB"))
    row = {"kind": "solve", "K": 4, "L": 19, "algorithm": "<b>bold</b>", "solved": True, "s_star": 0.05}
    upload(lab, "sweep", "results.csv", table_bytes([row]))
    expect(lab.page.locator(".sweep .tabulator-row")).to_contain_text("<b>bold</b>")
