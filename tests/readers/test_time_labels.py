"""Each way of labelling hours, on a plain day and across both clock changes."""

import random
from datetime import UTC, timedelta
from fractions import Fraction

import pytest

from readers.made_up import CUPS, LONG_DAY, PLAIN_DAY, SHORT_DAY, cnmc, comma, in_kwh, kwh, read, refused, slots


def wall_end(start, end):
    """The start on the clock plus the slot's length, which is not the clock at its end when the clock changes."""
    return start.replace(tzinfo=None) + (end.astimezone(UTC) - start.astimezone(UTC))


def same_date(start, end):
    return f"{start:%d/%m/%Y};{end:%H:%M}"


def with_24(start, end):
    return same_date(start, end).replace(";00:00", ";24:00")


def summer(moment):
    return int(bool(moment.dst()))


STYLES = {
    "numbered": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y};{n}"),
    "start": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y;%H:%M}"),
    "start stamp": ("fecha_hora", lambda s, e, n: f"{s:%Y-%m-%d %H:%M:%S}"),
    "start with offset": ("Fecha y hora", lambda s, e, n: s.isoformat()),
    "start in UTC": ("start", lambda s, e, n: f"{s.astimezone(UTC):%Y-%m-%dT%H:%MZ}"),
    "start, twelve hours": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y;%I:%M} {'ap'[s.hour > 11]}. m."),
    "end, 24:00": ("Fecha;Hora", lambda s, e, n: with_24(s, e)),
    "end, next date": ("Fecha;Hora", lambda s, e, n: f"{e:%d/%m/%Y;%H:%M}"),
    "end, 00:00 on the same date": ("Fecha;Hora", lambda s, e, n: same_date(s, e)),
    "end, start plus a step": ("Fecha;Hora", lambda s, e, n: with_24(s, wall_end(s, e))),
    "end with offset": ("fin", lambda s, e, n: e.isoformat()),
    "end with flag": ("FECHA-HORA;INV / VER", lambda s, e, n: f"{e:%Y/%m/%d %H:%M};{summer(e)}"),
    "end with the hour's flag": (
        "FECHA-HORA;INV / VER",
        lambda s, e, n: f"{wall_end(s, e):%Y/%m/%d %H:%M};{summer(s)}",
    ),
    "range": ("Día;Hora", lambda s, e, n: f"{s:%d/%m/%Y;%H:%M}-{e:%H:%M}"),
    "start and end": ("Fecha;Hora inicio;Hora fin", lambda s, e, n: f"{s:%d/%m/%Y;%H:%M};{e:%H:%M}"),
}
HOURLY_STYLES = {
    "numbered from 0": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y};{n - 1}"),
    "hour on the clock": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y};{s.hour}"),
    "hour on the clock plus 1": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y};{s.hour + 1}"),
    "ending hour": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y};{e.hour or 24}"),
    "counted on to 25:00": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y};{n:02}:00"),
    "range counted on": ("Fecha;Hora", lambda s, e, n: f"{s:%d/%m/%Y};{n - 1:02}-{n:02}"),
    "in parts": ("Año;Mes;Día;Hora", lambda s, e, n: f"{s:%Y;%m;%d};{n}"),
}
DAYS = pytest.mark.parametrize("day", [PLAIN_DAY, SHORT_DAY, LONG_DAY], ids=str)


def lines_in(style, rows):
    header, label = (STYLES | HOURLY_STYLES)[style]
    return [f"{header};Consumo kWh", *(f"{label(s, e, n)};{comma(wh)}" for s, e, n, wh in rows)]


@DAYS
@pytest.mark.parametrize(("style", "minutes"), [(s, 60) for s in STYLES | HOURLY_STYLES] + [(s, 15) for s in STYLES])
def test_labels(style, minutes, day):
    for rows in (slots(day - timedelta(1), 3, minutes), slots(day, 1, minutes)):
        header, *lines = lines_in(style, rows)
        if style == "counted on to 25:00" and len(rows) == 23:
            assert "ambiguous" in refused("\n".join([header, *lines]))  # 01:00 to 23:00 has no midnight to go by
            continue
        for ordered in (lines, lines[::-1], lines + lines):
            series = read("\n".join([header, *ordered]))
            assert (series.step, series.values, series.estimated) == (minutes * 60, in_kwh(rows), frozenset())


@DAYS
@pytest.mark.parametrize("style", ["numbered", "start", "end, 24:00", "end with flag", "start with offset"])
def test_canary_clocks_change_an_hour_earlier(style, day):
    rows = slots(day, 2, zone="Atlantic/Canary")
    assert read("\n".join(lines_in(style, rows)), time_zone="Atlantic/Canary").values == in_kwh(rows)


@DAYS
@pytest.mark.parametrize("style", ["numbered", "end with flag", "start with offset", "range counted on"])
def test_rows_in_any_order(style, day):
    rows = slots(day, 2)
    header, *lines = lines_in(style, rows)
    random.Random(1).shuffle(lines)
    assert read("\n".join([header, *lines])).values == in_kwh(rows)


def test_a_repeated_hour_in_shuffled_rows_is_marked_as_estimated():
    rows = slots(LONG_DAY)
    header, *lines = lines_in("end, 24:00", rows)
    random.Random(1).shuffle(lines)
    series = read("\n".join([header, *lines]))
    assert sum(series.values.values()) == sum(in_kwh(rows).values())
    assert series.estimated == set(in_kwh(rows[1:3]))


def test_a_repeated_hour_with_equal_readings_counts_twice():
    rows = [(s, e, n, 250) for s, e, n, _ in slots(LONG_DAY)]
    assert read("\n".join(lines_in("end, 24:00", rows))).values == in_kwh(rows)


@pytest.mark.parametrize("day", [SHORT_DAY, LONG_DAY], ids=str)
@pytest.mark.parametrize("style", STYLES | HOURLY_STYLES)
def test_a_lost_row_never_leaves_a_whole_day(style, day):
    rows = slots(day - timedelta(1), 3)
    for lost in (24, 25, 26, 27, 35, len(rows) - 25):
        assert len(read("\n".join(lines_in(style, rows[:lost] + rows[lost + 1 :]))).values) == len(rows) - 1


def test_the_hour_that_does_not_exist_may_be_written_as_zero():
    rows = [(s, e, n + (n > 2), wh + 1) for s, e, n, wh in slots(SHORT_DAY)]
    assert read(cnmc(rows) + f"{CUPS};30/03/2025;3;0,000;R\n").values == in_kwh(rows)
    assert "2025-03-30, a day of 23 hours" in refused(cnmc(rows) + f"{CUPS};30/03/2025;3;0,100;R\n")


def test_hour_25_written_beside_the_repeated_hour():
    rows = [(s, e, 25 if n == 4 else n - (n > 4), wh) for s, e, n, wh in slots(LONG_DAY)]
    assert read(cnmc(rows)).values == in_kwh(rows)


def test_hour_25_on_a_plain_day():
    assert "f.csv, line 26: 2025-05-14, a day of 24 hours" in refused(
        cnmc(slots(PLAIN_DAY)) + f"{CUPS};14/05/2025;25;0,1;R"
    )


def test_start_or_end_is_asked_when_the_edges_do_not_show_it():
    rows = slots(PLAIN_DAY)[5:9]
    text = "\n".join(lines_in("start", rows))
    assert "`hours: start` or `hours: end`" in refused(text)
    assert read(text, hours="start").values == in_kwh(rows)
    assert read(text, hours="end").values == {start - 3600: value for start, value in in_kwh(rows).items()}


def test_a_wrong_summer_flag():
    text = "\n".join(lines_in("end with flag", slots(PLAIN_DAY))).replace("05:00;1", "05:00;0")
    assert "line 6: the summer-time mark is wrong" in refused(text)


def test_hours_are_spread_where_the_file_goes_on_in_quarters():
    hours, quarters = slots(PLAIN_DAY), slots(PLAIN_DAY + timedelta(1), minutes=15)
    spread = {start + 900 * n: value / 4 for start, value in in_kwh(hours).items() for n in range(4)}
    for style in ("start", "numbered", "end, next date"):
        assert kwh(read("\n".join(lines_in(style, hours + quarters)))) == spread | in_kwh(quarters)


def test_hour_and_quarter_columns():
    rows = slots(LONG_DAY, minutes=15)
    lines = [f"26/10/2025;{(n + 3) // 4};{(n - 1) % 4 + 1};{wh}" for _, _, n, wh in rows]
    assert kwh(read("\n".join(["Fecha;Hora;Cuarto;Consumo Wh", *lines]))) == in_kwh(rows)


def test_daily_totals_and_half_hours_are_refused():
    assert "dates but no hours" in refused("Fecha;Consumo kWh\n14/05/2025;8,1\n15/05/2025;7,2")
    assert "half-hours" in refused("\n".join(lines_in("start", slots(PLAIN_DAY, minutes=30))))


def test_prices_are_in_madrid_time_wherever_the_supply_is():
    series = read(
        '[{"Dia": "14/05/2025", "Hora": "00-01", "PCB": "-1,50"}]',
        "total-price",
        ("canarias", "2.0TD"),
        "Atlantic/Canary",
    )
    assert series.values == {int(slots(PLAIN_DAY)[0][0].timestamp()): Fraction("-1.5")}
