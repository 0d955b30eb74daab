"""A Dask cluster that the test starts on this machine."""

from datetime import date, timedelta

import pytest

from helpers import MANIFEST, norm
from vigente.batch import writing
from vigente.cli import main

RULES = norm("""
article 1
  input dia: date
  input energia: kWh
  input curva: kWh
    series of amounts "consumption"
  parameter precio: €/kWh
    = 0.1 €/kWh
  line consumo: €
    = (if given(curva) then curva else energia) × precio
  calculation factura
    on dia
    round lines to 0.01 €
    add consumo
""")
DRAFT = norm("article 1 from 2025-03-10\n  override base.precio\n    = 0.3 €/kWh\n", id="draft")


def test_the_output_is_the_same_when_a_worker_dies(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed", reason="the extra 'cluster' is not installed")
    psutil = pytest.importorskip("psutil")
    days = [date(2025, 3, 1) + timedelta(n % 20) for n in range(200)]
    files = {
        "rules/ruleset.yaml": MANIFEST,
        "rules/base.norm": RULES,
        "draft.norm": DRAFT,
        "in.csv": "id,dia,energia [kWh]\n"
        + "".join(f"{n},{day},{n if n != 7 else 'x'}\n" for n, day in enumerate(days)),
        "curves.csv": "id,start,value [kWh]\n" + "".join(f"20,2025-03-01T{h:02}:00+01:00,5\n" for h in range(24)),
    }
    (tmp_path / "rules").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    words = ["batch", "factura", tmp_path / "in.csv", "--rules", tmp_path / "rules", "--with", tmp_path / "draft.norm"]
    words = [*map(str, words), "--input", f"curva={tmp_path / 'curves.csv'}", "--partition-rows", "10", "--out"]
    assert main([*words, str(tmp_path / "here.csv")]) == 1

    monkeypatch.setenv("PYTHONPATH", str(writing.PACKAGE.parent))
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=tmp_path / "dask",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        victim, keep = cluster.workers[0].process.process, writing.Journal.keep
        pid = victim.pid

        def keep_and_kill(journal, part):
            keep(journal, part)
            if victim.is_alive() and part.number >= 3:
                psutil.Process(pid).kill()
                cluster.sync(victim.join)

        monkeypatch.setattr(writing.Journal, "keep", keep_and_kill)
        assert main([*words, str(tmp_path / "there.csv"), "--scheduler", cluster.scheduler_address]) == 1
        assert victim.exitcode not in (None, 0)
    found = (tmp_path / "there.csv").read_text(encoding="utf-8")
    assert found == (tmp_path / "here.csv").read_text(encoding="utf-8")
    # 199 kWh at the draft's price, and 24 hours of 5 kWh at the old one.
    assert "\n199,59.70,59.70,\n" in found and "\n20,12.00,12.00,\n" in found
