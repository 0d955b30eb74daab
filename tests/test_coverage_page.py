import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def coverage(*arguments):
    command = [sys.executable, str(ROOT / "scripts" / "coverage.py"), *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "engine"), "PYTHONIOENCODING": "utf-8"}
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(ROOT / "rules", tmp_path / "rules")
    (tmp_path / "docs").mkdir()
    shutil.copy(ROOT / "docs" / "coverage.md", tmp_path / "docs")
    return tmp_path


def add_provision(root, text):
    with (root / "rules" / "tur" / "resolucion-2009-05-14.norm").open("a", encoding="utf-8") as file:
        file.write(text)


def test_the_page_is_up_to_date():
    done = coverage("--check")
    assert done.returncode == 0, done.stderr


def test_a_new_provision_makes_the_page_stale_until_it_is_written_again(copy):
    add_provision(copy, '\nannex X\n  open "a | <b>"\n')
    assert coverage("--check", "--root", copy).returncode == 1
    assert coverage("--root", copy).returncode == 0
    page = (copy / "docs" / "coverage.md").read_text(encoding="utf-8")
    assert "| annex X | open | **Open:** a \\| &lt;b&gt; |" in page


def test_a_provision_that_says_nothing_is_named(copy):
    add_provision(copy, '\nannex X\n  note "only a note"\n')
    assert "annex X needs a statement" in coverage("--root", copy).stderr
