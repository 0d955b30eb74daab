import gzip
import json
import subprocess
import sys
from datetime import timedelta
from fractions import Fraction
from pathlib import Path

import pytest

import vigente
from readers.made_up import CUPS, PLAIN_DAY, cnmc, in_kwh, indicator, kwh, read, refused, slots, xlsx, zipped
from vigente.base import limits
from vigente.base.problems import VigenteError
from vigente.base.series import SeriesRequest
from vigente.readers.series_files import open_series, open_series_bytes

ROWS = slots(PLAIN_DAY)
METER = cnmc(ROWS)
OTHER_CUPS = "ES0000000000000001TR"
PENINSULA, CEUTA = ("peninsula", "2.0TD"), ("ceuta", "2.0TD")
REQUEST = SeriesRequest("curva", "consumption", "Europe/Madrid")
ARCHIVE = json.dumps(
    {
        "PVPC": [
            {"Dia": "14/05/2025", "Hora": "00-01", "PCB": "100,50", "CYM": "90,00", "TEUPCB": "3,00", "TEUCYM": "28,00"}
        ]
    }
)


def only(series):
    (value,) = series.values.values()
    return value


def test_zero_is_a_reading_and_an_empty_cell_is_a_gap():
    assert read(METER).values[min(in_kwh(ROWS))] == 0
    assert read(METER.replace("0,137", "").replace("0,411", "n/a")).values == in_kwh([ROWS[0], ROWS[2], *ROWS[4:]])


def test_estimated_readings():
    assert read(METER.replace("0,137;R", "0,137;E").replace("0,274;R", "0,274;Real")).estimated == set(
        in_kwh(ROWS[1:2])
    )


def test_conflicting_duplicates_name_both_places():
    message = refused(METER + f"{CUPS};14/05/2025;2;0,138;R")
    assert '2025-05-14 01:00+02:00: "0,137" (f.csv, line 3) and "0,138" (f.csv, line 26)' in message
    assert "f.csv/b.csv, line 3" in refused(zipped({"a.csv": METER, "b.csv": METER.replace("0,137", "0,138")}))


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ("14/05/2025;2;0,1x7;R", '"0,1x7" under "Consumo_kWh" is not a number'),
        ("14/05/2025;2;137 Wh;R", '"137 Wh" under "Consumo_kWh" is not a number'),
        ("14/05/2025;2;-0,137;R", 'a meter cannot read "-0,137"'),
        ("32/05/2025;2;0,137;R", '"32/05/2025" is not a date'),
        ("14/05/2025;dos;0,137;R", '"dos" is not a time of day'),
        ("14/05/2025;02:00;0,137;R", "the hour is not written like the others"),
        ("14/05/2025;2;0;137;R", "the row has 6 cells"),
        ("14/05/2025;2;0,1", "the row has 4 cells"),
    ],
)
def test_a_bad_row_gives_file_line_and_value(wrong, words):
    assert f"f.csv, line 3: {words}" in refused(METER.replace("14/05/2025;2;0,137;R", wrong))


def test_faults_past_the_tenth_are_counted():
    assert "and 14 more rows" in refused(METER.replace(";R", "x;R"))


def test_decimal_commas_between_commas():
    assert "decimal commas need quotes" in refused(METER.replace(";", ","))
    assert "decimal commas need quotes" in refused(METER.replace(";R", ";").replace(";", ","))


def test_several_supplies_need_a_choice():
    other = [(*row[:3], 7) for row in ROWS]
    text = METER + cnmc(other, OTHER_CUPS + "0F")
    assert f"2 supplies: {CUPS}, {OTHER_CUPS}" in refused(text)
    assert read(text, cups=OTHER_CUPS.lower()).values == in_kwh(other)
    assert "does not have the supply" in refused(METER, cups=OTHER_CUPS)
    files = open_series_bytes("f", text.encode(), {})
    assert [files.for_supply(cups).select(REQUEST).values for cups in files.supplies] == [in_kwh(ROWS), in_kwh(other)]


def test_the_own_layout_serves_any_measure_and_may_have_ids():
    lines = [f"{name},{start.isoformat()},{wh / 1000}" for name in "ab" for start, _, _, wh in ROWS]
    series = read("\n".join(["id,start,value [m3]", *lines]), "water", cups="b")
    assert (series.unit, series.values) == ("m3", in_kwh(ROWS))


def test_several_columns_need_a_choice():
    text = "Fecha;Hora;Consumo casa Wh;Consumo taller Wh\n14/05/2025;1;5;7"
    assert "`column:`" in refused(text)
    assert only(read(text, column="consumo taller wh")) == 7


def test_tolls_are_never_counted_twice():
    message = refused(indicator(ROWS), "energy-cost", PENINSULA)
    assert "holds the total PVPC price" in message and "give it as pvpc_horario" in message
    assert only(read(ARCHIVE, "total-price", PENINSULA)) == Fraction("100.5")
    assert only(read(ARCHIVE, "energy-cost", PENINSULA)) == Fraction("97.5")
    assert only(read(ARCHIVE, "energy-cost", CEUTA)) == 62
    assert "give it as curva_consumo" in refused(METER, "total-price", PENINSULA)
    assert "day-ahead market price" in refused("MARGINALPDBC;\n2025;05;14;1;1.5;2.5;\n*", "energy-cost", PENINSULA)


def test_a_bare_price_must_say_what_it_is():
    text = "Fecha;Hora;Precio €/kWh\n14/05/2025;1;0,12"
    assert "`holds: total-price`" in refused(text, "total-price", PENINSULA)
    series = read(text, "total-price", PENINSULA, holds="total-price")
    assert (series.unit, only(series)) == ("EUR/kWh", Fraction("0.12"))


def test_zones_and_tariffs():
    assert read(indicator(ROWS), "total-price", ("baleares", "2.0TD")).values == in_kwh(ROWS)
    assert "for peninsula, not for ceuta" in refused(indicator(ROWS), "total-price", CEUTA)
    assert "for 2.0TD, not for 2.0DHA" in refused(indicator(ROWS), "total-price", ("peninsula", "2.0DHA"))


def test_an_unknown_option():
    assert "did you mean dates?" in refused(METER, date="day-first")
    assert "one of es, en" in refused(METER, numbers="fr")


def test_a_folder_joins_its_files_and_units(tmp_path):
    later = slots(PLAIN_DAY + timedelta(1))
    (tmp_path / "a.csv").write_text(METER)
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "P5D").write_text("\n".join(f"{CUPS};{e:%Y/%m/%d %H:%M};1;{wh};0;" for _, e, _, wh in later))
    (tmp_path / "factura.pdf").write_bytes(b"%PDF\0\0\0\0")
    assert kwh(open_series(tmp_path, {}).select(REQUEST)) == in_kwh(ROWS + later)
    (tmp_path / "c.csv").write_text("what;is\nthis;file")
    with pytest.raises(VigenteError, match=r"c\.csv is not a meter or price file"):
        open_series(tmp_path, {})
    with pytest.raises(VigenteError, match="there is no file or folder"):
        open_series(tmp_path / "absent", {})


def test_values_without_times_must_fill_their_days():
    text = json.dumps([{"fechaDesde": "14-05-2025", "fechaHasta": "14-05-2025", "valores": [1.0] * 23}])
    assert "23 values without times for the 24 hours" in refused(text)


@pytest.mark.parametrize(
    ("name", "most", "content"),
    [
        ("SERIES_FILE_BYTES", 500, METER),
        ("SERIES_FILE_BYTES", 500, gzip.compress(METER.encode())),
        ("UNPACKED_BYTES", 1500, zipped({"a": METER, "b": METER})),
        ("ARCHIVE_MEMBERS", 1, zipped({"a": METER, "b": METER})),
        ("ARCHIVE_NESTING", 1, zipped({"a": zipped({"b": METER})})),
        ("SERIES_ROWS", 20, METER),
        ("SERIES_CELLS", 50, METER),
        ("SERIES_CELLS", 50, xlsx([line.split(";") for line in METER.splitlines()])),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_limits(monkeypatch, name, most, content):
    monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=most))
    assert f"past the limit of {most} " in refused(content)


def test_a_workbook_that_would_exhaust_memory():
    corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    assert "too large" in refused(xlsx([["a"]], extra=corner))


def test_a_csv_loads_no_workbook_library():
    code = (
        "import sys; from vigente.readers.series_files import open_series_bytes as o;"
        "assert 'vigente.readers.tables' not in sys.modules;"
        "o('f', b'start,value [kWh]\\n2025-01-01T00:00Z,1', {}); assert 'python_calamine' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(vigente.__file__).parent.parent)


def test_a_running_total_is_not_consumption():
    assert "not a meter or price file" in refused("Fecha;Hora;Lectura activa kWh\n14/05/2025;1;5120,5")
