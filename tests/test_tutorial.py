"""docs/tutorial.md shows the files in examples/tutorial as they are, and what its commands print."""

import re

import pytest

from pages import ROOT, assert_prints, commands_in

FOLDER = ROOT / "examples" / "tutorial"
PAGE = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
SNIPPETS = re.findall(r"^`([^`\n]+)`:\n\n```\w+\n(.*?)^```", PAGE, re.M | re.S)
SESSIONS = re.findall(r"^```console\n(.*?)^```", PAGE, re.M | re.S)
COMMANDS = commands_in("".join(SESSIONS))


def test_every_block_of_the_page_is_checked():
    assert PAGE.count("```") == 2 * (len(SNIPPETS) + len(SESSIONS))
    assert len(COMMANDS) == PAGE.count("$ vigente ") > 0


@pytest.mark.parametrize("path", [*sorted((FOLDER / "rules").iterdir()), FOLDER / "july.yaml"], ids=lambda p: p.name)
def test_the_snippets_of_a_file_are_its_whole_text(path):
    shown = [text for name, text in SNIPPETS if FOLDER / name == path]
    assert "\n".join(shown) == path.read_text(encoding="utf-8")


@pytest.mark.parametrize(("command", "shown", "status"), COMMANDS, ids=[command for command, *_ in COMMANDS])
def test_a_command_prints_what_the_page_shows(command, shown, status, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)
    assert_prints(command, shown, status, capsys)
