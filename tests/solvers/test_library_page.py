import json
import re
from pathlib import Path

import solvers
from tests.support.random_wards import random_ward

PAGE = (Path(__file__).parents[2] / "docs/library.md").read_text()


def test_the_page_names_all_that_the_package_exports():
    assert [name for name in solvers.__all__ if f"`{name}" not in PAGE] == []


def test_the_example_runs(tmp_path, monkeypatch, capsys):
    (tmp_path / "ward.json").write_text(json.dumps(random_ward(1).dump()))
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1])
    assert "{'cover': " in capsys.readouterr().out
