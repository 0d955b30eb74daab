"""The commands and snippets of the manual run. The tutorial and the guides have tests of their own."""

import os
import re
import shlex
import shutil
import subprocess
from textwrap import indent

import pytest
import yaml

import vigente
from helpers import norm
from pages import ROOT, assert_prints, commands_in
from vigente.cli import main

ALL_PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PAGES = [page for page in ALL_PAGES if page.stem != "tutorial" and page.parent.name != "guide"]
BLOCKS = [
    pytest.param(kind, text, cited, id=f"{page.stem}-{kind}-{number}")
    for page in PAGES
    for number, (cited, kind, text) in enumerate(
        re.findall(r"^(?:`([^`\n]+)`:\n\n)?```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.M | re.S)
    )
]
# CI itself runs make and pip; tests/web and scripts/check_install.py start the workbench and call it.
RUN_ELSEWHERE = ("make ", "pip ", "vigente serve", "curl ", "cd ")
USES = "{peajes: circular-3-2020, pvpc: rd-216-2014, cargos: rd-148-2021}"


def run_shell(text):
    for line in (line for line in text.splitlines() if not line.startswith(RUN_ELSEWHERE)):
        program, *words = shlex.split(line, comments=True)
        if "--from-git" in words:
            commit_all()
        assert program == "vigente"
        assert main(words) == int("# exits 1" in line), line


def commit_all():
    if not shutil.which("git"):
        pytest.skip("git is absent")
    shutil.copytree(ROOT / "rules", "rules")
    who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for words in (["init", "-q", "-b", "main"], ["add", "rules"], [*who, "commit", "-q", "-m", "Rules"]):
        subprocess.run(["git", *words], check=True, env=environment)


def run_yaml(text, folder):
    document = yaml.safe_load(text)
    if "calculate" in document:
        (folder / "case.yaml").write_text(text, encoding="utf-8")
        assert vigente.load().run(folder / "case.yaml").differences == ()
    else:
        assert set(document) <= set(vigente.load()._program.inputs)


def check_norm(text, folder):
    whole = text if text.startswith("---") else norm("article 1\n" + indent(text, "  "), "page", "es", uses=USES)
    (folder / "page.norm").write_text(whole, encoding="utf-8")
    assert [found for found in vigente.check(overlays=[folder / "page.norm"]) if found.severity == "error"] == []


@pytest.mark.parametrize(("kind", "text", "cited"), BLOCKS)
def test_a_block(kind, text, cited, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    if cited:
        assert text in (ROOT / cited).read_text(encoding="utf-8")
    elif kind == "sh":
        run_shell(text)
    elif kind == "console":
        for command in commands_in(text):
            assert_prints(*command, capsys)
    elif kind == "python":
        exec(text, {})
    elif kind == "yaml":
        run_yaml(text, tmp_path)
    elif kind == "norm":
        check_norm(text, tmp_path)
    else:
        assert kind in ("diff", "text"), "say what the block is, so that it can be checked"


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
