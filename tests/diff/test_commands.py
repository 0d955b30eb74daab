import json
import re
import shutil
import subprocess
from html.parser import HTMLParser

import jsonschema
import pytest

from helpers import MANIFEST, norm
from vigente import Side, compare, load
from vigente.base.resources import data_folder
from vigente.cli import main

LAW = """
article 1
  input used: kWh
  parameter price: €/kWh "{label}" = {price} €/kWh
  line cost: € = used × price{more}
  calculation bill
    round lines to 0.01 €
    add cost
"""
MARKUP = "<script>x</script> [a](b) *c* | @d \x1b[31m {{ 7 * 7 }}"


def write_rules(folder, price="0.2", label="Price", more=""):
    folder.mkdir(exist_ok=True)
    (folder / "ruleset.yaml").write_text(MANIFEST, encoding="utf-8")
    (folder / "base.norm").write_text(norm(LAW.format(price=price, label=label, more=more)), encoding="utf-8")


@pytest.fixture
def vigente(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("VIGENTE_CACHE", str(tmp_path / "cache"))
    write_rules(tmp_path / "old")
    write_rules(tmp_path / "new", "0.25", MARKUP, " + 1 €")
    draft = norm(
        "article 1\n  replace base.price = 0.3 €/kWh\n", "draft", published="2029-12-01", applies_from="2030-01-01"
    )
    (tmp_path / "draft.norm").write_text(draft, encoding="utf-8")
    (tmp_path / "case.yaml").write_text("calculate: bill\ninputs: {used: 100 kWh}\n", encoding="utf-8")

    def call(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return call


FOLDERS = "diff --from-rules old --to-rules new --case case.yaml"


def test_json_meets_its_schema(vigente):
    schema = json.loads((data_folder("schemas") / "diff.schema.json").read_text(encoding="utf-8"))
    diff = json.loads(vigente(f"{FOLDERS} --format json")[1])
    jsonschema.validate(diff, schema)
    assert set(diff["changes"][0]) == set(schema["$defs"]["change"]["required"])
    assert diff["changes"][0]["rewordings"][0]["redline"][-1] == {"mark": "added", "text": " + 1 €"}
    assert [(share["causes"][0]["name"], share["amount"]) for share in diff["impacts"][0]["shares"]] == [
        ("price", "5.00"),
        ("cost", "1.00"),
    ]


@pytest.mark.parametrize(
    ("options", "changes"),
    [
        ("--with draft.norm", 1),
        ("--with draft.norm --on 2029-12-31", 0),
        ("--with draft.norm --on 2030-01-01", 1),
        ("--with draft.norm --from 2029-12-31 --to 2030-01-01", 1),
        ("--with draft.norm --from 2030-01-01 --to 2030-06-01", 0),
        ("--with draft.norm --from 2029-12-31 --to 2030-01-01 --known-on 2029-11-30", 0),
        ("--with draft.norm --from-known-on 2029-11-30", 1),
        ("--from-with draft.norm", 1),
        ("--to-rules new", 2),
    ],
)
def test_the_sides_and_the_exit_status(vigente, options, changes):
    status, out, _ = vigente(f"diff --rules old {options} --format json")
    assert (status, len(json.loads(out)["changes"])) == (0, changes)
    assert vigente(f"diff --rules old {options} --exit-code")[0] == bool(changes)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("diff --rules old", "nothing tells the two sides apart"),
        ("diff bas --rules old --to-rules new", "did you mean base?"),
        ("diff --rules old --from-git=--output=x", "is not a git revision"),
        ("diff --rules old --to-rules new --case absent.yaml", "cannot read absent.yaml"),
        ("show bas --rules old --lang es", "no existe la norma bas"),
    ],
)
def test_an_unusable_call(vigente, line, words):
    status, out, error = vigente(line)
    assert (status, out) == (2, "") and words in error


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_revision_of_a_folder_inside_a_repository(vigente, tmp_path):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in ("init -q", "add old new", "commit -qm first"):
        subprocess.run(["git", *identity, *command.split()], check=True)
    assert vigente("diff --rules old --from-git HEAD --exit-code")[0] == 0
    write_rules(tmp_path / "old", "0.1")
    (change,) = json.loads(vigente("diff --rules old --from-git HEAD --format json")[1])["changes"]
    assert change["cells"][0]["difference"] == "-0.1"
    status, _, error = vigente("diff --rules old --from-git absent")
    assert status == 2 and "git cannot read revision absent" in error


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.text += data


def test_html_is_self_contained_and_keeps_text_as_text(vigente):
    written = vigente(f"{FOLDERS} --format html")[1]
    page = Page(written)
    assert "<ins>+ 1 €</ins>" in written and "<del>0.20</del>" in written
    assert "script" not in page.tags and not page.attributes & {"src", "href"}
    assert "<script>x</script>" in page.text and "{{ 7 * 7 }}" in page.text
    fragment = compare(Side(load("old")), Side(load("new"))).to_html("es", fragment=True)
    assert fragment.startswith("<article") and "Cambios en la normativa" in fragment


def test_markdown_and_the_terminal_keep_text_as_text(vigente):
    markdown, text = (vigente(f"{FOLDERS} --format {form}")[1] for form in ("markdown", "text"))
    assert r"\<script\>x\</script\> \[a\](b) \*c\* \| ` @d `" in markdown
    assert "```diff\n- cost = used × price\n+ cost = used × price {++ 1 €+}\n```" in markdown
    assert "\x1b" not in markdown + text
    assert re.search(r"Total +20.00 € +26.00 € +\+6.00 € +\+30.00 %", text)


def test_show_and_history_in_both_forms(vigente):
    options = "--rules old --with draft.norm"
    assert (
        "draft, art. 1 (draft) · published on 2029-12-01 · since 2030-01-01"
        in vigente(f"show base --on 2030-01-01 {options}")[1]
    )
    assert json.loads(vigente(f"show draft --on 2029-12-15 {options} --format json")[1])["status"] == "not-yet-in-force"
    assert "0,3 EUR/kWh" in vigente(f"history base:price {options} --lang es")[1]
    versions = json.loads(vigente(f"history base:price {options} --format json")[1])["versions"]
    assert [(one["from"], one["to"], one["by"]) for one in versions] == [
        (None, "2029-12-31", "base"),
        ("2030-01-01", None, "draft"),
    ]
