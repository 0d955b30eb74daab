"""Any bytes give a series or a VigenteError."""

import gzip
import json
import os

from hypothesis import given, seed, settings
from hypothesis import strategies as st

from readers.made_up import CUPS, LONG_DAY, MADRID, SHORT_DAY, cnmc, comma, indicator, slots, xlsx, zipped
from vigente.base.problems import VigenteError
from vigente.base.series import SeriesRequest
from vigente.readers.inspection import peaks_held, series_held
from vigente.readers.series_files import open_series_bytes

ROWS = slots(LONG_DAY)[:6]
SAMPLES = [
    cnmc(ROWS),
    cnmc(slots(SHORT_DAY)[:4]),
    indicator(ROWS),
    "start,value [kWh]\n" + "".join(f"{s.isoformat()},{wh}\n" for s, _, _, wh in ROWS),
    "Fecha;Hora;Consumo kWh\n" + "".join(f"{s:%d/%m/%Y;%H:%M};{comma(wh)}\n" for s, _, _, wh in slots(LONG_DAY)),
    "".join(f"{CUPS};{e:%Y/%m/%d %H:%M};1;{wh};;;;;;1;0;A;\n" for _, e, _, wh in ROWS[:2]),
    f"{CUPS};11;2025/05/14 00:15:00;1;" + "1.5;0;" * 8 + "1\n",
    "MARGINALPDBC;\n2025;10;26;1;1.5;2.5;\n2025;10;26;2;1.5;-2;\n*\n",
    "OMIE;;;26/10/2025\n;H1Q1;H1Q2\nPrecio marginal en el sistema español (EUR/MWh);1,5;2,5\n",
    json.dumps(
        {"PVPC": [{"Dia": "26/10/2025", "Hora": f"0{n}-0{n + 1}", "PCB": "9,5", "TEUPCB": "1"} for n in range(3)]}
    ),
    json.dumps([{"fechaDesde": "14-05-2025", "fechaHasta": "14-05-2025", "valores": [1.0] * 24}]),
    json.dumps({"potMaxMens": [[{"name": "24/04/2025 13:00", "y": 3012.0}]]}),
]
PIECES = [
    *';,.:-/"\n\t []{}#*09²٣',
    "\0",
    "24",
    "25",
    "1e99",
    "9" * 5000,
    "null",
    "+14:00",
    "1971",
    "Total",
    "Hora",
    "\\ud800",
]
EDITS = st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 12), st.sampled_from(["", *PIECES])), max_size=4)


def edited(data, edits):
    for place, length, piece in edits:
        place %= len(data) + 1
        data = data[:place] + piece.encode() + data[place + length :]
    return data


def check(data):
    try:
        files = open_series_bytes("f", data, {})
        peaks_held(files)
        for held in series_held(files, MADRID):
            series = files.select(SeriesRequest("x", held.measure, MADRID, ("peninsula", "2.0TD")))
            assert all(start % series.step == 0 for start in series.values)
    except VigenteError as error:
        assert str(error).startswith("error[")


@seed(1)
@settings(max_examples=5 * int(os.environ.get("VIGENTE_FUZZ", "300")), deadline=None, database=None)
@given(st.sampled_from(SAMPLES), EDITS)
def test_edited_files(sample, edits):
    check(edited(sample.encode(), edits))


@seed(2)
@settings(max_examples=40, deadline=None, database=None)
@given(
    st.sampled_from(
        [
            gzip.compress(SAMPLES[0].encode(), mtime=0),
            zipped({"a": SAMPLES[0]}),
            xlsx([["start", "value [kWh]"], [ROWS[0][0], 1]]),
        ]
    ),
    EDITS,
)
def test_damaged_archives_and_workbooks(sample, edits):
    check(edited(sample, edits))


@seed(3)
@settings(max_examples=100, deadline=None, database=None)
@given(st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"\x1f\x8b", b"[", b"start,value\n"]), st.binary())
def test_any_bytes(start, rest):
    check(start + rest)
