"""The same made-up files as people, Windows and spreadsheets save them."""

import gzip
import json
import re
from datetime import date, datetime, timedelta

import pytest

from readers.made_up import CUPS, LONG_DAY, cnmc, comma, in_kwh, indicator, kwh, read, refused, slots, xlsx, zipped

ROWS = slots(LONG_DAY, 2)
METER, PRICES = cnmc(ROWS), indicator(ROWS)


def each_line(change):
    return lambda text: "\n".join(change(line) for line in text.splitlines())


def header(change):
    return lambda text: change(text.split("\n")[0]) + text[text.index("\n") :]


SAVED = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without BOM": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("Metodo", "Método").encode("cp1252"),
    "Mac Roman": lambda text: text.replace("Fecha", "Día").encode("mac_roman"),
    "twice encoded": lambda text: text.replace("Fecha", "Día").encode().decode("cp1252", "replace"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(";", "\t"),
    "bars": lambda text: text.replace(";", "|"),
    "commas and points": lambda text: text.replace(",", ".").replace(";", ","),
    "decimal points": lambda text: text.replace(",", "."),
    "decimal commas": lambda text: text.replace(".", ","),
    "quoted": each_line(lambda line: ",".join(f'"{cell}"' for cell in line.split(";"))),
    "whole lines quoted": each_line(lambda line: f'"{line}"'),
    "padded": lambda text: text.replace(";", "\xa0; "),
    "trailing separators": each_line(lambda line: line + ";;"),
    "empty first column": each_line(lambda line: ";" + line),
    "columns reversed": each_line(lambda line: ";".join(line.split(";")[::-1])),
    "sep line": lambda text: "sep=;\n" + text,
    "titles": lambda text: "Informe, mayo\nFecha:;01/01/2026\n;;;\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n\n;;;;\n"),
    "total and note": lambda text: text + "Total;;;99,5;\nDescargado el 1/1/2026\n",
    "pasted twice": lambda text: text + text,
    "upper case": header(str.upper),
    "words apart": header(lambda line: line.replace("_kWh", " (K Wh)").replace("geo", "Geo ")),
    "gzip": lambda text: gzip.compress(text.encode()),
    "zip": lambda text: zipped({"a/x.csv": text, "y.csv": text, "__MACOSX/._x": "\0", "LEEME.txt": "Hola"}),
    "workbook of text": lambda text: xlsx([line.split(";") for line in text.splitlines()]),
    "workbook of one column": lambda text: xlsx([[line] for line in text.splitlines()]),
}


@pytest.mark.parametrize("way", SAVED)
def test_meter_file(way):
    assert kwh(read(SAVED[way](METER))) == in_kwh(ROWS)


@pytest.mark.parametrize("way", SAVED)
def test_price_file(way):
    series = read(SAVED[way](PRICES), "total-price", ("peninsula", "2.0TD"))
    assert (series.unit, series.values) == ("EUR/MWh", in_kwh(ROWS))


@pytest.mark.parametrize(
    "spelling",
    [r"\3-\2-\1", r"\3/\2/\1", r"\1-\2-\3", r"\1.\2.\3", r"\1/\2/25", r"\2/\1/\3", r"\3\2\1", r"\1-oct-25",
     r"Oct \1, \3", r"\1 de octubre de \3", r"\1/\2/\3 0:00"],
)  # fmt: skip
def test_dates(spelling):
    assert kwh(read(re.sub(r"(\d\d)/(\d\d)/(\d{4})", spelling, METER))) == in_kwh(ROWS)


def test_a_workbook_with_real_dates_and_numbers():
    rows = [[CUPS, end, int(bool(end.dst())), wh / 1000] for _, end, _, wh in ROWS]
    assert kwh(read(xlsx([["Consumos"], ["CUPS", "FECHA-HORA", "INV / VER", "CONSUMO kWh"], *rows]))) == in_kwh(ROWS)


def test_a_number_stored_in_a_workbook_is_never_ambiguous():
    assert kwh(read(xlsx([["Fecha", "Hora", "Consumo kWh"], ["2025-10-26", 1, 1.234]]))) == in_kwh(
        [(*ROWS[0][:3], 1234)]
    )


@pytest.mark.parametrize(("mark", "separator"), [("", ";"), (".", ";"), (" ", ";"), (",", "\t")])
def test_watt_hours_with_thousands_marks(mark, separator):
    lines = [f"{s:%d/%m/%Y};{n};" + f"{wh:,}".replace(",", mark) for s, _, n, wh in ROWS]
    assert kwh(read("\n".join(["Fecha;Hora;Consumo Wh", *lines]).replace(";", separator))) == in_kwh(ROWS)


def test_units_below_the_header_or_in_the_cells():
    lines = [f"{s:%d/%m/%Y};{n};{wh}" for s, _, n, wh in ROWS]
    assert kwh(read("\n".join(["Fecha;Hora;Consumo", ";;Wh", *lines]))) == in_kwh(ROWS)
    assert kwh(read("\n".join(["Fecha;Hora;Consumo", *(line + " Wh" for line in lines)]))) == in_kwh(ROWS)
    assert "`unit: Wh`" in refused("\n".join(["Fecha;Hora;Consumo", *lines]))
    assert kwh(read("\n".join(["Fecha;Hora;Consumo", *lines]), unit="wh")) == in_kwh(ROWS)
    assert "is in kWh, but the option says Wh" in refused(METER, unit="Wh")


def test_datadis_as_downloaded():
    labels = [(f"{s:%Y/%m/%d}", f"{e.hour or 24:02}:00", wh) for s, e, _, wh in ROWS]
    lines = [f'"{CUPS}";"{day}";"{hour}";"{comma(wh)}";"Real"' for day, hour, wh in labels]
    assert kwh(read("\n".join(['"cups";"fecha";"hora";"consumo_kWh";"metodoObtencion"', *lines]))) == in_kwh(ROWS)
    records = [{"cups": CUPS, "date": day, "time": hour, "consumptionKWh": wh / 1000} for day, hour, wh in labels]
    for text in (json.dumps({"timeCurve": records}), json.dumps(records), "\n".join(map(json.dumps, records))):
        assert kwh(read(text)) == in_kwh(ROWS)


def test_a_mark_that_may_be_decimal_or_thousands():
    rows = [(*row[:3], 1234) for row in ROWS]
    text = cnmc(rows).replace(",", ".")
    message = refused(text)
    assert 'f.csv, line 2: "1.234" is ambiguous' in message and "`numbers: es`" in message
    assert kwh(read(text, numbers="en")) == kwh(read(cnmc(rows))) == in_kwh(rows)
    assert set(read(text, numbers="es").values.values()) == {1234}
    assert '"1.096" is ambiguous' in refused(METER.replace("1,096", "1.096"))


def test_day_or_month_first():
    rows = slots(date(2025, 2, 3), 3)
    american = re.sub(r"(\d\d)/(\d\d)/", r"\2/\1/", cnmc(rows))
    assert kwh(read(cnmc(rows))) == kwh(read(american, dates="month-first")) == in_kwh(rows)
    assert "it may be 2025-03-02 or 2025-02-03" in refused(american)
    assert kwh(read(cnmc(rows[:24]))) == in_kwh(rows[:24])
    assert "`dates: day-first`" in refused(cnmc(rows[:24]).replace(",", ".").replace(";", ","))


def test_dates_half_swapped_by_a_spreadsheet():
    text = re.sub(r"(0\d|1[012])/05/2025", r"2025-\1-05", cnmc(slots(date(2025, 5, 10), 5)))
    assert "swaps day and month" in refused(text)


def test_a_workbook_that_stores_24_00_as_a_date():
    rows = [[f"{s:%d/%m/%Y}", datetime(1899, 12, 30) + timedelta(hours=n), wh] for s, _, n, wh in ROWS]
    assert kwh(read(xlsx([["Fecha", "Hora", "Consumo Wh"], *rows]))) == in_kwh(ROWS)
