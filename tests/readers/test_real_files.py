"""Files from distributors, REE and OMIE. The expected figures are those of the README beside them."""

from datetime import date, timedelta
from fractions import Fraction

import pytest

from readers.made_up import MADRID, in_kwh, kwh, slots
from vigente.base.series import SeriesRequest
from vigente.readers.inspection import peaks_held, series_held
from vigente.readers.series_files import open_series

HOME_C, HOME_D, F5D = "meter-edistribucion/*Horario.csv", "meter-datadis/home-d*", "meter-exchange/F5D_0237*"
SUMMED = "esios-indicator-csv/10391*"


@pytest.fixture(scope="module")
def select(shared):
    opened = {}

    def select(pattern, measure, selectors=("peninsula", "2.0TD"), **options):
        (path,) = (shared / "data").glob(pattern)
        if path not in opened:
            opened[path] = open_series(path, options)
        return opened[path].select(SeriesRequest("x", measure, MADRID, selectors))

    return select


@pytest.mark.parametrize(
    ("curve", "first", "days", "prices", "hours", "energy", "euros"),
    [
        (HOME_C, "2022-10-01", 31, "esios-detalle-xls/2022-10", 745, "207.701", "49.3025"),
        (HOME_C, "2022-06-01", 30, "esios-detalle-xls/2022-06", 720, "192.420", "56.6923"),
        (HOME_C, "2022-11-01", 30, "esios-detalle-xls/2022-11", 720, "229.260", "45.6177"),
        (HOME_C, "2023-03-01", 31, "esios-indicator-csv/1001_peninsula*", 743, "292.566", "46.7147"),
        (F5D, "2021-06-01", 30, "esios-detalle-xls/2021-06", 720, "169.003", "26.1841"),
        (F5D, "2021-07-01", 31, "esios-detalle-xls/2021-07", 744, "165.004", "28.4474"),
        ("meter-cnmc-csv/*abril.csv", "2025-03-27", 34, SUMMED, 815, "141.909", "17.0945"),
        (HOME_D, "2025-03-01", 31, SUMMED, 743, "433.243", "55.7655"),
        (HOME_D, "2025-10-01", 31, SUMMED, 745, "179.508", "28.3525"),
        ("meter-ide/home-f*", "2024-07-01", 31, SUMMED, 744, "75.287", "9.2856"),
    ],
)
def test_curve_times_price(select, curve, first, days, prices, hours, energy, euros):
    starts = list(in_kwh(slots(date.fromisoformat(first), days)))
    used, price = kwh(select(curve, "consumption")), select(prices, "total-price").values
    assert (len(starts), sum(used[start] for start in starts)) == (hours, Fraction(energy))
    assert round(sum(used[start] * price[start] for start in starts) / 1000, 4) == Fraction(euros)


def test_every_file_reads(shared):
    data = shared / "data"
    # pvpc-total-pmh-teu is one app's own shape. The two folders of daily files are read whole.
    paths = [data / "omie", data / "esios-detalle-xls"]
    paths += [p for p in data.glob("*/*") if p.parent not in paths and p.parent.name != "pvpc-total-pmh-teu"]
    assert len(paths) > 45
    for path in paths:
        files = open_series(path, {})
        assert series_held(files, MADRID) or peaks_held(files) or files.contents.contract, path


def test_workbook_components_fit_together(select):
    for zone in ("peninsula", "melilla"):
        total, tolls, cost, bars, losses = (
            select("esios-detalle-xls/2022-10", measure, (zone, "2.0TD")).values
            for measure in ("total-price", "tolls-and-charges", "energy-cost", "production-cost", "losses")
        )
        assert set(tolls.values()) == {Fraction("74.409"), Fraction("28.470"), Fraction("3.034")}
        assert max(abs(total[t] - tolls[t] - cost[t]) for t in total) < 1e-9
        if zone == "peninsula":
            assert max(abs(cost[t] - bars[t] * (1 + losses[t] / 100)) for t in total) < 1e-9


@pytest.mark.parametrize(
    ("one", "other", "selectors", "hours"),
    [
        ("esios-archive70/*2021_10_31*", "esios-indicator-json/*1001_2021_10_31*", ("peninsula", "2.0TD"), 25),
        ("esios-archive70/*2021_06_01*", "esios-indicator-json/*1001_2021_06_01*", ("ceuta", "2.0TD"), 24),
        ("esios-archive70/trimmed*", "esios-indicator-csv/1001_peninsula*", ("peninsula", "2.0TD"), 23),
        ("esios-archive70-tables/pvpc_2020*", "esios-indicator-csv/1013*", ("peninsula", "2.0DHA"), 720),
    ],
)
def test_two_layouts_of_the_same_prices_agree(select, one, other, selectors, hours):
    values = select(one, "total-price", selectors).values
    assert len(values) == hours and values.items() <= select(other, "total-price", selectors).values.items()


def test_a_table_that_writes_hours_24_and_25_as_midnight(select):
    detail, summed = (select(name, "total-price").values for name in ("esios-archive70-tables/detalle*", SUMMED))
    assert max(abs(detail[t] - summed[t]) for t in in_kwh(slots(date(2024, 10, 27), 2))) < Fraction("0.04")


def test_omie_agrees_with_esios(select):
    day = select("omie/marginalpdbc_20251001*", "market-price").values
    assert len(day) == 96 and day == select("omie/INT_PBC*", "market-price").values
    assert select("esios-indicator-json/indicator-spot*", "market-price").values.items() <= day.items()
    for name, first, minutes in (("20241027", date(2024, 10, 27), 60), ("20260329", date(2026, 3, 29), 15)):
        assert select(f"omie/*{name}*", "market-price").values.keys() == in_kwh(slots(first, 1, minutes)).keys()


def test_meter_details(select, shared):
    assert len(select("meter-edistribucion/*.zip", "consumption").estimated) == 21
    assert sum(select("meter-ide/*.json", "consumption").values.values()) == 48867
    used, exported = (select("meter-ide/home-f*", measure).values for measure in ("consumption", "export"))
    assert sum(bool(used[t] and exported[t]) for t in used) == 227
    days = (date(2021, 1, 24) - date(2020, 1, 24) + timedelta(1)).days
    assert select("meter-ide/home-e*", "consumption").values.keys() == in_kwh(slots(date(2020, 1, 24), days)).keys()
    assert select("meter-exchange/P2D*", "consumption").values.keys() == in_kwh(slots(date(2019, 6, 14), 1, 15)).keys()
    assert next(iter(select("ree-profiles/*", "profile").values.values())) == Fraction("0.000091665141")
    peak = peaks_held(open_series(shared / "data" / "meter-maximeter", {}))[0]
    assert (peak.time, peak.value, peak.unit) == ("2021-04-24 13:00", 3012, "W")
