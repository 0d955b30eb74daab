"""The command, on tables as people save them. Expected amounts are worked out in the comments."""

import csv
import zipfile
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import polars as pl
import pytest

import vigente
from helpers import MANIFEST, norm, rules_of
from vigente.batch import tables, writing
from vigente.cli import main

RULES = norm("""
article 1
  list zonas = norte, cádiz
  list periodos = P1, P2
  input zona: zonas
    default norte
  input dia: date
  input energia[periodos]: kWh
    at least 0 kWh
  input curva: kWh
    series of amounts "consumption"
  input precio: €/kWh
    series of rates "energy-cost"
  parameter recargo: €
    = 1 €
    open "Made up."
  line consumo[p in periodos]: €
    when given(energia[p])
    = energia[p] × 0.1 €/kWh
  line horario: €
    when given(curva)
    = sum(curva × precio for each hour)
  line fijo: €
    when zona = cádiz
    = recargo × day_number
  calculation factura
    on dia
    round lines to 0.01 €
    add consumo
    add horario
    add fijo
  rule doble[p in periodos]: kWh
    = 2 × energia[p]
  rule al_sur: yes/no
    = zona = cádiz
  calculation dobles
    show doble[p] for p in energia
    show al_sur
""")
HEADER = "id,zona,dia,energia.P1 [kWh],energia.P2 [kWh]"
# 123.45 + 0.005 → 0.01; and 0.1234 → 0.12 with 25 × 1 €.
EXPECTED = [["007", "123.46", "0.00", "0.00", "123.46", ""], ["ñ", "0.12", "0.00", "25.00", "25.12", ""]]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    (folder / "ruleset.yaml").write_text(MANIFEST, encoding="utf-8")
    (folder / "base.norm").write_text(RULES, encoding="utf-8")
    return folder


@pytest.fixture
def batch(folder, tmp_path, capsys):
    def run(content, *flags, name="factura", encoding="utf-8"):
        supplies, out = tmp_path / "supplies", tmp_path / "out.csv"
        if content is not None:
            supplies.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        status = main(["batch", name, str(supplies), "--out", str(out), "--rules", str(folder), *map(str, flags)])
        rows = list(csv.reader(out.read_text(encoding="utf-8").splitlines(True))) if out.exists() else [None]
        return status, rows[1:], capsys.readouterr().err

    return run


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{HEADER}\n007,norte,2025-03-02,1234.5,0.05\nñ,cádiz,2025-03-25,1.234,\n", "utf-8"),
        (f"{HEADER}\r007,,2025-03-02,1234.5,0.05\rñ,CADIZ,2025-03-25,1.234,", "utf-8-sig"),
        (f'\n{HEADER}\n\n"007","norte","02/03/2025","1.234,5","0,05"\nñ,cádiz,25/03/2025,"1,234",""\n,,,,\n', "utf-8"),
        (
            f"{HEADER.replace(',', ';')};\r\n007;norte;2/3/2025;1234,5;0,05;\r\nñ;Cádiz;25/3/2025;1,234;;\r\n;;;;;\r\n",
            "cp1252",
        ),
        (
            f"sep=|\n{HEADER.replace(',', '|')}\n007|norte| 2025-03-02| 1234.5 |5e-2\nñ|cádiz|2025-03-25|1.234| \n",
            "utf-8",
        ),
        (
            "ID\tZona\tdia\tenergia.p1\tenergia.P2 [MWh]\n"
            "007\t\t2025-03-02\t1234.5 kWh\t0.00005\nñ\tcádiz\t2025-03-25\t0.001234 MWh\t\n",
            "utf-16",
        ),
    ],
)
def test_text_as_spreadsheets_save_it(batch, text, encoding):
    status, rows, said = batch(text, encoding=encoding)
    assert (status, rows) == (0, EXPECTED)
    assert "warning[open-point]" in said and "Made up. (rows: 1)" in said


@pytest.mark.parametrize("kind", [pl.Float64, pl.Float32, pl.Decimal(38, 10), pl.String])
def test_parquet_in_and_out(folder, tmp_path, kind):
    energy = {"energia.P1 [kWh]": ["1234.5", "1.234"], "energia.P2 [kWh]": ["0.05", None]}
    table = pl.DataFrame(
        {"id": ["007", "=ñ"], "zona": ["norte", "cádiz"], "dia": [date(2025, 3, 2), date(2025, 3, 25)]} | energy
    )
    table.cast(dict.fromkeys(energy, kind)).write_parquet(tmp_path / "in.parquet")
    words = [str(tmp_path / "in.parquet"), "--out", str(tmp_path / "out.parquet"), "--rules", str(folder)]
    assert main(["batch", "factura", *words, "--partition-rows", "1"]) == 0
    found = pl.read_parquet(tmp_path / "out.parquet")
    assert found.columns == ["id", "consumo", "horario", "fijo", "total", "error"]
    assert found.select("id", "total").rows() == [("007", Decimal("123.46")), ("=ñ", Decimal("25.12"))]


def test_a_workbook(batch, tmp_path):
    def cell(value):
        return f"<c><v>{value}</v></c>" if isinstance(value, float) else f'<c t="inlineStr"><is><t>{value}</t></is></c>'

    rows = [HEADER.split(","), ["007", "norte", "2025-03-02", "1234,5", 0.05], ["ñ", "cádiz", "2025-03-25", 1.234, ""]]
    schemas = "http://schemas.openxmlformats.org"
    with zipfile.ZipFile(tmp_path / "supplies", "w") as book:
        for name, target, kind in (
            ("_rels/.rels", "xl/workbook.xml", "officeDocument"),
            ("xl/_rels/workbook.xml.rels", "worksheets/1.xml", "worksheet"),
        ):
            link = f'<Relationship Id="r" Type="{schemas}/officeDocument/2006/relationships/{kind}" Target="{target}"/>'
            book.writestr(name, f"<Relationships>{link}</Relationships>")
        sheets = '<sheets><sheet name="A" sheetId="1" r:id="r"/></sheets>'
        book.writestr(
            "xl/workbook.xml", f'<workbook xmlns:r="{schemas}/officeDocument/2006/relationships">{sheets}</workbook>'
        )
        data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
        book.writestr("xl/worksheets/1.xml", f"<worksheet><sheetData>{data}</sheetData></worksheet>")
    assert batch(None)[:2] == (0, EXPECTED)


def test_a_bad_row_stops_no_other(batch):
    lines = [
        "a,norte,2025-03-02,1,5,2",
        "b,norte,2025-03-02,1",
        "c,sur,2025-03-02,x,1",
        "d,norte,,1,1",
        "e,norte,2025-03-02,-1,1",
    ]
    status, rows, said = batch("\n".join([HEADER, *lines, "f,norte,2025-03-02,10,10"]))
    assert status == 1 and "rows 6, with an error 5" in said
    assert rows[-1] == ["f", "2.00", "0.00", "0.00", "2.00", ""]
    words = [
        "line 2: the row has 6 cells",
        "line 3: the row has 4 cells",
        "x is not a number",
        "not give dia",
        "below the least",
    ]
    for row, expected in zip(rows, words, strict=False):
        assert row[1:5] == [""] * 4 and expected in row[5]
    assert "sur is not one of zonas" in rows[2][5]


def test_thousands_or_decimals_are_never_guessed(batch):
    text = "id;dia;energia.P1 [kWh]\na;2025-03-02;1.234\n"
    assert "--numbers" in batch(text)[1][0][5]
    assert batch(text, "--numbers", "es")[1][0][4] == "123.40"
    assert batch(text, "--numbers", "en")[1][0][4] == "0.12"
    assert "--dates" in batch("id,dia,zona\na,02/03/2025,cádiz\n")[1][0][5]
    assert batch("id,dia,zona\na,02/03/2025,cádiz\n", "--dates", "month-first")[1][0][4] == "3.00"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,zonaa\na,norte\n", "did you mean zona?"),
        ("zona\nnorte\n", "no column id"),
        ("id,zona,zona\na,norte,norte\n", "given twice"),
        ("id,energia.P3 [kWh]\na,1\n", "P3 is not one of periodos"),
        ("id,energia [kWh]\na,1\n", "write energia.P1"),
        ("id,energia.P1 [kW]\na,1\n", "kWh is needed"),
        ("id,energia.P1\na,1\n", "needs a unit"),
        ("id,curva\na,x.csv\n", "--input curva=FILE"),
        ('id,zona\n"a,norte\nb,norte\n', "line 2: a cell is too long, or its quote is never closed"),
        ("", "is empty"),
        ("PAR1 and nothing else", "cannot be opened"),
    ],
)
def test_an_unusable_table_leaves_the_old_output(batch, tmp_path, text, words):
    (tmp_path / "out.csv").write_text("header\nold\n", encoding="utf-8")
    status, rows, said = batch(text)
    assert (status, rows) == (2, [["old"]]) and words in said


def test_an_empty_table_gives_its_header(batch, tmp_path):
    assert batch(HEADER + "\n")[:2] == (0, [])
    assert (tmp_path / "out.csv").read_text(encoding="utf-8") == "id,consumo,horario,fijo,total,error\n"


def test_ids_stay_text(batch):
    ids = ["=1+1", "+34", "@x", "-A1", "-5", "0012", "a=b"]
    rows = batch("id,dia\n" + "".join(f"{name},2025-03-02\n" for name in ids))[1]
    assert [row[0] for row in rows] == ["'=1+1", "'+34", "'@x", "'-A1", "-5", "0012", "a=b"]


def test_quoted_line_breaks_across_pieces(batch, monkeypatch):
    monkeypatch.setattr(tables, "PIECE_BYTES", 16)
    ids = [f'row\n{n},\n5" pipe' for n in range(9)]
    lines = "".join('"{}",2025-03-02,{}\n'.format(name.replace('"', '""'), n) for n, name in enumerate(ids))
    rows = batch("id,dia,energia.P1 [kWh]\n" + lines, "--partition-rows", 4)[1]
    assert [(row[0], row[4]) for row in rows] == [(name, f"0.{n}0") for n, name in enumerate(ids)]


def test_a_calculation_with_no_lines_gives_its_values(batch, tmp_path):
    assert batch("id,zona,energia.P2 [kWh]\na,cádiz,1.5\n", name="dobles")[:2] == (0, [["a", "", "3", "true", ""]])
    assert (
        (tmp_path / "out.csv").read_text(encoding="utf-8").startswith("id,doble.P1 [kWh],doble.P2 [kWh],al_sur,error")
    )


START = datetime(2025, 3, 1, 23, tzinfo=UTC)
HOURS = [START + timedelta(hours=n) for n in range(24)]
CUPS = ["ES0021000000000001RK", "ES0021000000000002RE"]


@pytest.fixture
def prices(tmp_path):
    """0.1 €/kWh, and 0.3 in the last hour."""
    lines = (f"{hour.isoformat()},{300 if hour == HOURS[-1] else 100}\n" for hour in HOURS)
    (tmp_path / "prices.csv").write_text("start,value [EUR/MWh]\n" + "".join(lines), encoding="utf-8")
    return tmp_path / "prices.csv"


@pytest.mark.parametrize("layout", ["own", "by hour", "semicolons", "distributor"])
def test_curves_by_supply(batch, tmp_path, prices, layout):
    readings = [
        (cups, hour, n, size) for cups, size in zip(CUPS, ("0.5", "2"), strict=True) for n, hour in enumerate(HOURS, 1)
    ]
    lines = ["id,start,value [kWh]", *(f"{cups},{hour.isoformat()},{size}" for cups, hour, _, size in readings)]
    if layout == "by hour":
        lines[1:] = sorted(lines[1:], key=lambda line: line.split(",")[1])
    elif layout == "semicolons":
        lines = [line.replace(",", ";").replace(".", ",") for line in lines]
    elif layout == "distributor":
        lines = ["CUPS;Fecha;Hora;Consumo_kWh;Metodo_obtencion"]
        lines += [
            f"{cups}0F;02/03/2025;{n};{size.replace('.', ',')};{'E' if size == '2' else 'R'}"
            for cups, _, n, size in readings
        ]
    (tmp_path / "curves.csv").write_text("\n".join(lines), encoding="utf-8")
    supplies = f"id,dia\n{CUPS[1]},2025-03-02\n{CUPS[0]},2025-03-02\nother,2025-03-02\n{CUPS[0]},2025-03-03\n"
    status, rows, said = batch(supplies, "--input", f"curva={tmp_path / 'curves.csv'}", "--input", f"precio={prices}")
    # 2 × 2.6 and 0.5 × 2.6.
    assert status == 1 and [row[4] for row in rows] == ["5.20", "1.30", "0.00", ""]
    assert "curva has no readings under this id (rows: 1)" in said and "has no value on 2025-03-03" in rows[3][5]
    assert ("some readings of curva are estimates (rows: 1)" in said) == (layout == "distributor")


def test_a_bad_reading_stops_only_its_supply(batch, tmp_path, prices):
    lines = [f"{name},{hour.isoformat()},1" for name in "abcd" for hour in HOURS]
    lines[3], lines[30] = lines[3] + "x", lines[30] + ",5"
    (tmp_path / "curves.csv").write_text("\n".join(["id,start,value [kWh]", *lines, lines[50] + "0"]), encoding="utf-8")
    supplies = "id,dia\n" + "".join(f"{name},2025-03-02\n" for name in "abcd")
    rows = batch(supplies, "--input", f"curva={tmp_path / 'curves.csv'}", "--input", f"precio={prices}")[1]
    assert [row[4] for row in rows] == ["", "", "", "2.60"]
    assert "1x" in rows[0][5] and "line 32" in rows[1][5] and "conflicting values" in rows[2][5]


def test_data_frames_in_and_out(folder, prices):
    supplies = pl.DataFrame({"id": [2, 1], "dia": [date(2025, 3, 2)] * 2})
    long = pl.DataFrame({"id": [1] * 24 + [2] * 24, "start": HOURS * 2, "value [kWh]": [0.5] * 24 + [2.0] * 24})
    lists = pl.DataFrame(
        {"id": [1, 2], "start": [START] * 2, "minutes": [15, 60], "values [kWh]": [[0.125] * 96, [2.0] * 24]}
    )
    for curves in (long, lists):
        table, warnings = vigente.load(folder).batch("factura", supplies, series={"curva": curves, "precio": prices})
        assert table.select("id", "total", "error").rows() == [(2, Decimal("5.20"), None), (1, Decimal("1.30"), None)]
        assert warnings == ()


def test_an_interrupted_run_is_taken_up_again(batch, tmp_path, monkeypatch):
    text = HEADER + "\n" + "".join(f"{n},cádiz,2025-03-01,{n},0\n" for n in range(10))
    computed, run_task, stop_at = [], writing.run_task, [3]

    def counting(program, job, task):
        if task.number in stop_at:
            raise KeyboardInterrupt
        computed.append(task.number)
        return run_task(program, job, task)

    monkeypatch.setattr(writing, "run_task", counting)
    assert batch(text, "--partition-rows", 2)[:2] == (130, [])
    stop_at.clear()
    status, rows, said = batch(None, "--partition-rows", 2)
    assert computed == [0, 1, 2, 3, 4] and (status, [row[4] for row in rows]) == (0, [f"1.{n}0" for n in range(10)])
    assert "Made up. (rows: 10)" in said and "interrupted run: 6" in said
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.csv", "supplies"]

    stop_at.append(3)
    batch(text, "--partition-rows", 2)
    stop_at.clear()
    rows = batch(text.replace("cádiz", "norte "), "--partition-rows", 2)[1]
    assert [row[4] for row in rows] == [f"0.{n}0" for n in range(10)]


def test_periods_lists_and_the_case_s_own_date():
    rules = rules_of(
        norm("""
        article 1
          list extras = radio, gps, silla
          input alquiler: period
          input pedidos: list of extras
          line importe: €
            = (length(alquiler) / 1 día + sum(10 for e in pedidos) + 100 × day_number) × 1 €
          calculation factura
            round lines to 0.01 €
            add importe
        """)
    )
    supplies = {
        "id": list("abcd"),
        "date": ["2025-01-01", "2025-01-02", "2025-01-01", "2025-01-01"],
        "alquiler.from": ["2025-03-01", "2025-03-01", "2025-03-09", None],
        "alquiler.to": ["2025-03-03", "2025-03-05", "2025-03-08", "2025-03-08"],
        "pedidos": ["gps", "radio, silla", "gps", "gps"],
    }
    table = rules.batch("factura", supplies).table
    assert table["total"].to_list() == [113, 225, None, None]
    assert "it has no days" in table["error"][2] and "two columns" in table["error"][3]


@pytest.mark.parametrize("kind", [pl.String, pl.Float64, pl.Decimal(12, 3)])
def test_rare_cells_in_a_long_column(folder, kind):
    count, rare = 70_000, {1: "0.25", 2: "-3", 3: None, 69_998: "123456.789"}
    energy = pl.Series([rare.get(n, "10") for n in range(count)]).cast(kind)
    zones = pl.Series(["cádiz" if n == 4 else None for n in range(count)])
    supplies = pl.DataFrame({"id": range(count), "energia.P1 [kWh]": energy, "zona": zones}).with_columns(
        dia=date(2025, 3, 2)
    )
    totals = vigente.load(folder).batch("factura", supplies).table["total"]
    assert totals[:6].to_list() == [1, Decimal("0.03"), None, 0, 3, 1] and totals[69_998] == Decimal("12345.68")
    assert totals.sum() == count - 5 + Decimal("12348.71")
