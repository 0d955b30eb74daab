"""init, new and fmt."""

import re

import pytest

import vigente
from helpers import norm
from vigente.cli import main
from vigente.loading import saving

UNTIDY = norm("article 1\n     parameter x: € = 1 €  # año\n")
TIDY = UNTIDY.replace("     parameter", "  parameter")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*words):
        status = main(words)
        return status, "".join(capsys.readouterr())

    return call


def test_a_folder_lies_on_the_built_in_rules_and_adds_units(run, tmp_path):
    assert run("init", "mine")[0] == 0
    manifest = tmp_path / "mine" / "ruleset.yaml"
    manifest.write_text(re.sub(r"(?m)^# (?=units|  -)", "", manifest.read_text()))
    body = "article 1\n  rule tasa: €/t = 2 €/kg\n  calculation residuos\n    show tasa\n"
    (tmp_path / "mine" / "a.norm").write_text(norm(body), encoding="utf-8")
    for rules in (vigente.load("mine"), vigente.load(overlays=["mine"])):
        assert "factura_pvpc" in rules.calculations
        assert rules.run({"calculate": "residuos"}).values[0].value == 2000


def test_init_overwrites_nothing_and_only_built_in_can_be_extended(run, tmp_path):
    (tmp_path / "ruleset.yaml").write_text("title: T\nextends: other\n")
    assert run("init", ".")[0] == run("init", "ruleset.yaml")[0] == 2
    status, said = run("check", "--rules", ".")
    assert status == 1
    assert "extends should be built-in" in said


def test_a_new_edition_is_checked_for_blanks_and_then_for_slips(run, tmp_path):
    start = ("new", "prueba", "--from", "orden-ted-634-2026", "--title", "Prueba", "--published", "2026-12-28")
    assert run(*start)[0] == 0
    status, said = run("check", "--with", "prueba.norm")
    assert (status, said.count("error[blank]")) == (1, 1)
    draft = tmp_path / "prueba.norm"
    filled = draft.read_text(encoding="utf-8").replace("?", "90,11")
    draft.write_text(filled, encoding="utf-8")
    status, said = run("check", "--with", "prueba.norm")
    assert (status, said.count("warning[unusual-figure]")) == (0, 1)
    assert run(*start)[0] == 2
    assert draft.read_text(encoding="utf-8") == filled


def test_fmt_checks_writes_and_leaves_a_broken_file(run, tmp_path):
    good, broken = tmp_path / "a.norm", tmp_path / "b.norm"
    good.write_bytes(UNTIDY.replace("\n", "\r\n").encode("cp1252"))
    before = good.read_bytes()
    assert run("fmt", "--check", "--with", ".")[0] == 1
    assert good.read_bytes() == before
    broken.write_text(UNTIDY + "  rule y: € = (", encoding="utf-8")
    status, said = run("fmt", ".")
    assert status == 1
    assert "b.norm was left as it is" in said
    assert broken.read_text(encoding="utf-8") == UNTIDY + "  rule y: € = ("
    assert good.read_bytes() == TIDY.replace("\n", "\r\n").encode()
    assert run("fmt", "--check", "a.norm")[0] == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.norm", "b.norm"]


def test_unusable_calls(run, tmp_path):
    (tmp_path / "notes.txt").write_text("x")
    calls = [("fmt",), ("fmt", "absent.norm"), ("fmt", "notes.txt"), ("fmt", "."), ("new",), ("new", "rd-148-2021")]
    assert [run(*call)[0] for call in calls] == [2] * len(calls)


def test_an_installed_package_is_never_written_to(run, tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "PACKAGE", tmp_path.resolve())
    (tmp_path / "a.norm").write_text(UNTIDY, encoding="utf-8")
    for call in (("fmt", "a.norm"), ("init", "mine"), ("new", "mia")):
        status, said = run(*call)
        assert (status, "installed package" in said) == (2, True)
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == [UNTIDY]
