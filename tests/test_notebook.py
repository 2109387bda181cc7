from pathlib import Path

import nbformat
from nbclient import NotebookClient

EXAMPLES = Path(__file__).parents[1] / "examples"


def test_the_example_notebook_runs_and_displays(tmp_path, monkeypatch):
    for name in "IPYTHONDIR", "JUPYTER_RUNTIME_DIR":
        monkeypatch.setenv(name, str(tmp_path))
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    resources = {"metadata": {"path": str(EXAMPLES)}}
    NotebookClient(notebook, timeout=600, startup_timeout=300, resources=resources).execute()
    run, outcome, replay, changed = (
        cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"
    )
    assert "<summary>Algorithm 12, MonotoneDL: reject" in run["text/html"]
    assert "accept=False" in outcome["text/plain"]
    assert "The repair, on the same input" in replay["text/html"]
    assert "f(0^n) = 1" in changed["text/plain"]
