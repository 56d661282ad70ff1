import ast
import os
import re
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest
from click.testing import CliRunner

import bicolor
from bicolor.cli.course import notebooks

ROOT = Path(__file__).resolve().parents[2]
COURSE = sorted((ROOT / "docs" / "notebooks").glob("*.ipynb"))
each_notebook = pytest.mark.parametrize("file", COURSE, ids=lambda file: file.stem)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", ())]


def printed(cell):
    return "".join(output.get("text", "") for output in cell.outputs)


@each_notebook
def test_a_notebook_runs_for_a_student_who_has_done_one_exercise_and_failed_another(
    file, tmp_path, monkeypatch
):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    notebook = nbformat.read(file, 4)
    exercises, answers, checks = (tagged(notebook, tag) for tag in ("exercise", "answer", "check"))
    exercises[0].source = answers[0].source.replace("worked_", "")
    exercises[1].source = exercises[1].source.replace("raise NotImplementedError", "assert False, 'wrong'")
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": str(tmp_path)}}).execute()
    assert [printed(cell)[:3] for cell in checks] == ["✓ R", "✗ w", "Not"][: len(exercises)]
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    assert any("application/vnd.holoviews_exec.v0+json" in output.get("data", ()) for output in outputs)


@each_notebook
def test_a_notebook_is_stored_clean_with_folded_answers_and_only_public_names(file):
    notebook = nbformat.read(file, 4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    assert all(cell.metadata.jupyter.source_hidden for cell in tagged(notebook, "answer"))
    source = "\n".join(cell.source for cell in code)
    names = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Attribute)]
    assert {node.attr for node in names if getattr(node.value, "id", "") == "bicolor"} <= set(bicolor.__all__)
    assert not re.search(r"^\s*(from bicolor|import bicolor\.)", source, re.MULTILINE)


def test_the_command_copies_the_course_and_keeps_a_students_work(tmp_path):
    folder = tmp_path / "new" / "course"
    assert CliRunner().invoke(notebooks, [str(folder)]).exit_code == 0
    assert [file.read_bytes() for file in sorted(folder.iterdir())] == [file.read_bytes() for file in COURSE]
    assert len(COURSE) == 6
    (folder / COURSE[0].name).write_text("my work")
    (folder / COURSE[1].name).unlink()
    again = CliRunner().invoke(notebooks, [str(folder)])
    assert again.stdout.split() == [str(folder / COURSE[1].name)] and "was kept" in again.stderr
    assert (folder / COURSE[0].name).read_text() == "my work"
