import csv
import io
import re
from importlib.metadata import version
from pathlib import Path
from xml.etree import ElementTree

import pytest
from bicolor.components.machine.quotas import PIECE
from playwright.sync_api import expect

from bicolor.ensemble import regular_hypergraph
from bicolor.formats import FORMATS, hypergraph_bytes, parse_hypergraph, parse_solution
from bicolor.sweep.table import table_bytes
from bicolor.workspace import parse_workspace

COMMITTEES = "<img src=x>,=SUM(A1),Zoë\nZoë,Ann,Bo\nBo\nAnn,=SUM(A1)\n".encode("utf-16")
FANO = b"""# seven committees, and one that is no trouble
easy Ann other
Ann Bo <i>Cy
Ann Di Ed
Ann Flo Gus
Bo Di Flo
Bo Ed Gus
<i>Cy Di Gus
<i>Cy Ed Flo
"""


def chooser(lab, kind):
    return lab.page.locator(f".pane[data-name='open {kind}'] input")


def upload(lab, kind, name, data):
    chooser(lab, kind).set_input_files({"name": name, "mimeType": "", "buffer": data})


def download(lab, line, label):
    """The file's name and content."""
    lab.page.keyboard.press("Escape")
    lab.press("Download")
    with lab.page.expect_download() as started:
        lab.page.locator("dialog .line", has_text=line).first.get_by_role("button", name=label).click()
    lab.page.keyboard.press("Escape")
    return started.value.suggested_filename, started.value.path().read_bytes()


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_a_messy_file_is_explained_mended_solved_and_comes_back_with_its_labels(open_page):
    lab = open_page("view=data")
    upload(lab, "hypergraph", "=Committees.TXT", COMMITTEES)
    summary = lab.page.locator(".own")
    expect(summary).to_contain_text(
        re.compile("5 vertices, 4 hyperedges.*<img src=x>.*does not apply.*vertex 'Bo'", re.DOTALL)
    )
    lab.press("Find a solution")
    expect(lab.card("Search")).to_contain_text("so no colouring exists")
    expect(lab.card("Search")).not_to_contain_text("another algorithm")
    upload(lab, "hypergraph", "bad.cnf", b"p cnf 2 1\n1 -2 0\n")
    expect(lab.page.locator(".notice")).to_contain_text("bad.cnf")
    lab.press("Drop single-vertex hyperedges")
    expect(summary).to_contain_text("5 vertices, 3 hyperedges")
    lab.press("Find a solution")
    expect(lab.card("Runs")).to_contain_text(re.compile("=Committees.TXT.*solved and verified", re.DOTALL))
    assert rows_of(download(lab, "Runs", "CSV")[1])[0]["file"] == "'=Committees.TXT"
    colours = {row["vertex"]: row["colour"] for row in rows_of(download(lab, "Its solution", "By label")[1])}
    assert colours.keys() == {"<img src=x>", "'=SUM(A1)", "Zoë", "Ann", "Bo"}
    assert colours["Ann"] != colours["'=SUM(A1)"]
    graph = parse_hypergraph(download(lab, "Hypergraph of", "HIF")[1], "back.json")
    assert (
        graph.violated(parse_solution(download(lab, "Its solution", "SAT form")[1], "back.sol", graph)) == 0
    )


def test_an_upload_says_how_it_was_read_and_can_be_read_another_way(open_page):
    lab = open_page("view=data")
    upload(lab, "hypergraph", "pairs.txt", b"a x\nb x\nc x\nc y\nd y\n")
    menu, summary = lab.page.get_by_role("combobox", name="Read it as"), lab.page.locator(".own")
    menu.select_option(label=FORMATS["incidence"])
    expect(summary).to_contain_text(re.compile(r"4 vertices, 2 hyperedges.*Read as .*\{a, b, c\}", re.DOTALL))
    files = {"x-nverts.txt": b"3\n2\n2\n", "x-simplices.txt": b"1\n2\n3\n3\n4\n4\n5\n"}
    chooser(lab, "hypergraph").set_input_files(
        [{"name": name, "mimeType": "", "buffer": data} for name, data in files.items()]
    )
    expect(summary).to_contain_text("5 vertices, 3 hyperedges")


def test_a_proof_names_its_lines_a_doubt_shows_and_signs_come_back(open_page):
    lab = open_page("view=data")
    summary = lab.page.locator(".own")
    upload(lab, "hypergraph", "fano.txt", FANO)
    lab.press("Find a solution")
    expect(summary.locator(".alert")).to_contain_text("These 7 hyperedges have no colouring together")
    expect(summary.locator(".alert li").first).to_have_text(re.compile("line 3.*Ann.*Bo.*<i>Cy"))
    expect(summary.locator(".alert")).not_to_contain_text("easy")
    upload(lab, "hypergraph", "zero.csv", b"0,1,2\n3,4,5\n1,3,6\n")
    expect(summary).to_contain_text("7 vertices, 3 hyperedges")
    expect(summary.locator(".alert").first).to_contain_text(f"use “Read it as: {FORMATS['table']}”")
    upload(lab, "hypergraph", "signed.nae", b"p cnf 4 2\nn 1 -2 3 0\nn -1 2 4 0\n")
    expect(summary).to_contain_text("4 vertices, 2 signed hyperedges")
    lab.press("Find a solution")
    expect(lab.card("Runs")).to_contain_text(re.compile("signed.nae.*solved and verified", re.DOTALL))
    graph = parse_hypergraph(download(lab, "Hypergraph of", "DIMACS")[1], "back.cnf")
    assert [list(clause) for clause in graph.clauses()] == [[1, -2, 3], [-1, 2, 4]]
    colouring = parse_solution(download(lab, "Its solution", "SAT form")[1], "back.sol", graph)
    assert graph.violated(colouring) == 0


def test_the_example_an_uploaded_solution_and_an_uploads_own_curve(open_page):
    lab = open_page("view=data&link_Np=40")
    lab.press("Try a generated example")
    lab.wait("Complexity of your hypergraph", "layer('solutions').length == 1")
    upload(lab, "hypergraph", "tree.hgr", b"2 5\n1 2 3\n3 4 5\n")
    expect(lab.page.locator(".own")).to_contain_text("tree.hgr: 5 vertices")
    upload(lab, "solution", "other.out", b"c another solver\ns SATISFIABLE\nv 1 -2 3 -4 5 0\n")
    expect(lab.card("Entropy against distance")).to_contain_text("s* = 0.5781")  # ln(18)/5
    upload(lab, "hypergraph", "regular.hgr.gz", hypergraph_bytes(regular_hypergraph(4, 19, 60), "x.hgr.gz"))
    expect(lab.page.locator(".own")).to_contain_text("60 vertices")
    lab.press("Compute its Σ(s)")
    lab.wait("Complexity of your hypergraph", "layer('frozen').length && layer('ensemble').length")


def test_charts_download_with_their_origin_and_a_workspace_opens_again(open_page):
    lab = open_page("K=4&L=19&N=1000&Np=300&seed=9&theme=dark")
    expect(lab.card("Runs").locator("tbody tr")).to_have_count(1)
    expect(lab.page.locator(".status")).to_contain_text("Up to date")
    title = lab.wait_for_title("Entropy against distance", "s*")
    sampled = lab.column("Complexity", "sampled unfrozen", "s")
    assert sampled
    name, data = download(lab, "Complexity", "PNG")
    assert name == f"complexity_K4_L19_quadrature-population_Np300_seed9_v{version('bicolor')}.png"
    assert data.startswith(b"\x89PNG") and b"seed=9" in data
    figure = ElementTree.fromstring(download(lab, "Complexity", "SVG")[1])
    assert re.search("unfrozen.*N_p = 300.*seed=9", "".join(figure.itertext()))
    data = download(lab, "Complexity", "CSV")[1]
    assert data.startswith(b"layer,") and "≥".encode() in data
    rows = rows_of(data)
    [row] = (row for row in rows if row["layer"] == "unfrozen" and row["m"] == "1")
    assert float(row["y: complexity Sigma"]) == float(row["sigma"]) == pytest.approx(0.003168, abs=1e-5)
    assert {"x: cluster entropy s", "s", "s_error", "sigma_error", "frozen", "status"} <= row.keys()
    assert (row["K"], row["L"], row["N_p"], row["seed"]) == ("4", "19", "300", "9") and "L=19" in row["link"]
    saved = download(lab, "Settings, curves", "Save workspace")[1]
    lab.load(method="population", Np=400)
    [run] = rows_of(download(lab, "Runs", "CSV")[1])
    assert (run["bound"], run["method"], run["N_p"], run["seed"]) == ("≥", "auto", "", "9")
    for label in ("hMETIS", "DIMACS"):
        origin = download(lab, "Hypergraph of", label)[1].decode().splitlines()[0]
        assert re.match("[%c] .*bicolor.*4.*19.*1000.*9", origin)

    later = open_page("view=data")
    upload(later, "workspace", "workspace.json.gz", saved)
    expect(later.page).to_have_url(re.compile("view=explore&K=4&L=19.*seed=9"))
    later.wait_for_title("Entropy against distance", title)
    later.wait("Complexity", f"layer('sampled unfrozen').length == {len(sampled)}")
    assert later.column("Complexity", "sampled unfrozen", "s") == sampled


def test_a_workspace_of_the_first_release_opens_whole(open_page):
    data = (Path(__file__).parents[1] / "workspace-1.json").read_bytes()
    lab, first = open_page("view=data"), parse_workspace(data)
    upload(lab, "workspace", "workspace.json", data)
    expect(lab.card("Runs").locator("tbody tr")).to_have_count(len(first.runs))
    again = parse_workspace(download(lab, "Settings, curves", "Save workspace")[1])
    assert first.settings.items() <= again.settings.items()
    assert first.curves.keys() <= again.curves.keys()
    assert [run.s_star for run in again.runs] == [run.s_star for run in first.runs]
    assert again.name == first.name


def test_a_large_file_goes_in_pieces_one_past_the_limit_is_refused_and_a_sweep_opens(open_page, tmp_path):
    (tmp_path / "big.txt").write_bytes(b"1 2 3\n" * 8_400_000)
    lab = open_page("view=data")
    chooser(lab, "hypergraph").set_input_files(tmp_path / "big.txt")
    expect(lab.page.locator(".notice")).to_contain_text(re.compile("too large.*up to 50 MB"))
    rows = PIECE // 6 + 1000
    upload(lab, "hypergraph", "long.txt", b"a b c\n" * rows + b"c d e\n")
    expect(lab.page.locator(".own")).to_contain_text(f"long.txt: 5 vertices, {rows + 1:,} hyperedges")
    row = {"kind": "solve", "K": 4, "L": 19, "algorithm": "<b>bold</b>", "solved": True, "s_star": 0.05}
    upload(lab, "sweep", "results.csv", table_bytes([row]))
    expect(lab.card("Sweep")).to_contain_text("<b>bold</b>")
