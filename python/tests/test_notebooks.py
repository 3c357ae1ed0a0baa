from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"


@pytest.mark.parametrize("name", ["comparing_policies", "fleet_scaling", "boosted_trees"])
def test_notebook_is_stored_clean_and_draws_a_chart(name):
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    NotebookClient(notebook, timeout=300).execute()
    assert any("image/png" in output.get("data", {}) for cell in code for output in cell.outputs)
