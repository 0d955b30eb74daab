import os
import subprocess
import sys

import pytest

import vigente
from helpers import MANIFEST, norm
from vigente.base.resources import PACKAGE


def fee_rules(amount):
    return norm(f"article 1\n  line fee: € = {amount} €\n  calculation bill\n    add fee\n")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("VIGENTE_CACHE", str(tmp_path / "cache"))
    rules = tmp_path / "rules"
    rules.mkdir()
    (rules / "ruleset.yaml").write_text(MANIFEST, encoding="utf-8")
    (rules / "base.norm").write_text(fee_rules(1), encoding="utf-8")
    return rules


def total(folder, **options):
    return vigente.load(folder, **options).run({"calculate": "bill"}).total


def test_an_edit_that_keeps_size_and_time_is_seen(folder):
    assert total(folder) == 1
    stamp = (folder / "base.norm").stat()
    (folder / "base.norm").write_text(fee_rules(2), encoding="utf-8")
    os.utime(folder / "base.norm", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert total(folder) == 2


@pytest.mark.parametrize("damage", [lambda data: data[:50], lambda data: data.replace(b"fee", b"fie"), lambda _: b""])
def test_a_damaged_cache_is_rebuilt(folder, damage):
    total(folder)
    (stored,) = (folder.parent / "cache").glob("*.rules")
    stored.write_bytes(damage(stored.read_bytes()))
    assert vigente.load(folder).run({"calculate": "bill"}).amount("fee") == 1


def test_a_cache_that_cannot_be_written_is_done_without(folder):
    (folder.parent / "cache").write_text("a file stands where the folder would be")
    assert total(folder) == 1


def test_a_warm_run_loads_neither_pint_nor_the_parser(folder):
    total(folder)
    script = (
        "import sys, vigente; vigente.load(sys.argv[1]).run({'calculate': 'bill'}).to_text();"
        "print(sorted({'pint', 'lark', 'jsonschema', 'numpy', 'polars'} & set(sys.modules)))"
    )
    environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}
    printed = subprocess.check_output([sys.executable, "-c", script, str(folder)], env=environment, text=True)
    assert printed.strip() == "[]"


def test_a_draft_takes_the_place_of_the_file_with_its_id(folder, tmp_path):
    (tmp_path / "draft.norm").write_text(fee_rules(5), encoding="utf-8")
    assert total(folder, overlays=[tmp_path / "draft.norm"]) == 5
