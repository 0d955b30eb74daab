"""Made-up meter and price files, with the values that they must be read as."""

import io
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from xml.sax.saxutils import escape
from zoneinfo import ZoneInfo

import pytest

from vigente.base.problems import VigenteError
from vigente.base.series import SeriesRequest
from vigente.readers.series_files import open_series_bytes

MADRID = "Europe/Madrid"
CUPS = "ES0000000000000000TT"
SHORT_DAY, LONG_DAY, PLAIN_DAY = date(2025, 3, 30), date(2025, 10, 26), date(2025, 5, 14)


def slots(first, days=1, minutes=60, zone=MADRID):
    """(local start, local end, number in its day, Wh) for every slot; no two neighbours have the same Wh."""
    found = []
    for day in (first + timedelta(count) for count in range(days)):
        start, end = (datetime.combine(d, time(), ZoneInfo(zone)).astimezone(UTC) for d in (day, day + timedelta(1)))
        step = timedelta(minutes=minutes)
        for number in range((end - start) // step):
            edges = [(start + step * n).astimezone(ZoneInfo(zone)) for n in (number, number + 1)]
            found.append((*edges, number + 1, len(found) * 137 % 1900))
    return found


def in_kwh(rows):
    return {int(start.timestamp()): Fraction(wh, 1000) for start, _, _, wh in rows}


def comma(wh):
    return f"{wh // 1000},{wh % 1000:03}"


def cnmc(rows, cups=CUPS):
    lines = [f"{cups};{start:%d/%m/%Y};{number};{comma(wh)};R" for start, _, number, wh in rows]
    return "\n".join(["CUPS;Fecha;Hora;Consumo_kWh;Metodo_obtencion", *lines, ""])


def indicator(rows, number=1001, zone="8741;Península"):
    """Its prices are the rows' Wh over 1000, in EUR/MWh."""
    lines = [f"{number};Término PVPC;{zone};{wh / 1000};{start.isoformat()}" for start, _, _, wh in rows]
    return "\n".join(["id;name;geoid;geoname;value;datetime", *lines, ""])


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _cell(value):
    if isinstance(value, datetime):
        return f'<c s="1"><v>{(value.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(1)}</v></c>'
    if isinstance(value, str):
        return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    return f"<c><v>{value}</v></c>"


def xlsx(rows, sheet="Hoja1", extra=""):
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>'
    link = f'<Relationship Id="r1" Type="{office}/{{}}" Target="{{}}"/>'
    cells = "".join(f"<row>{''.join(map(_cell, row))}</row>" for row in rows)
    formats = '<xf numFmtId="0"/><xf numFmtId="22"/>'
    sheets = f'<sheets><sheet name="{sheet}" sheetId="1" r:id="r1"/></sheets>'
    return zipped(
        {
            "_rels/.rels": links.format(link.format("officeDocument", "xl/workbook.xml")),
            "xl/workbook.xml": f'<workbook {main} xmlns:r="{office}">{sheets}</workbook>',
            "xl/_rels/workbook.xml.rels": links.format(link.format("worksheet", "worksheets/s.xml")),
            "xl/styles.xml": f"<styleSheet {main}><cellXfs>{formats}</cellXfs></styleSheet>",
            "xl/worksheets/s.xml": f"<worksheet {main}><sheetData>{cells}{extra}</sheetData></worksheet>",
        }
    )


def read(content, measure="consumption", selectors=(), time_zone=MADRID, **options):
    data = content.encode() if isinstance(content, str) else content
    return open_series_bytes("f.csv", data, options).select(SeriesRequest("entrada", measure, time_zone, selectors))


def kwh(series):
    return {start: value * {"kWh": 1, "Wh": Fraction(1, 1000)}[series.unit] for start, value in series.values.items()}


def refused(*arguments, **options):
    with pytest.raises(VigenteError) as caught:
        read(*arguments, **options)
    return str(caught.value)
