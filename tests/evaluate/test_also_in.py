"""A series that the case leaves out, read from the file of another input."""

import pytest

from helpers import norm, problems_in, rules_of
from vigente import VigenteError

RULES = norm("""
    article 1
      input taken: kWh "Taken"
        series of amounts "consumption"
      input returned: kWh "Returned"
        series of amounts "export"
        also in taken
      rule net: kWh "Net" = taken - returned
      calculation balance "Balance"
        period from 2024-07-01 to 2024-07-01
        show net
""")
ONE_KWH_AN_HOUR = {"start": "2024-07-01T00:00+02:00", "minutes": 60, "unit": "kWh", "values": [1], "repeat": 24}


def meter(folder, header, row):
    path = folder / "meter.csv"
    path.write_text(f"Fecha;Hora;{header}\n" + "".join(f"2024-07-01;{hour};{row}\n" for hour in range(1, 25)))
    return {"file": str(path)}


def net(**inputs):
    return rules_of(RULES).run({"calculate": "balance", "inputs": inputs}).values[0].value


def test_it_is_read_from_the_other_file(tmp_path):
    assert net(taken=meter(tmp_path, "AE_kWh;AS_kWh", "5;2")) == 24 * 3


def test_what_the_case_gives_prevails(tmp_path):
    assert net(taken=meter(tmp_path, "AE_kWh;AS_kWh", "5;2"), returned=ONE_KWH_AN_HOUR) == 24 * 4


def test_a_file_without_it_leaves_it_missing(tmp_path):
    with pytest.raises(VigenteError, match="does not give returned"):
        net(taken=meter(tmp_path, "AE_kWh", "5"))


def test_values_that_name_no_measure_are_never_taken_for_it(tmp_path):
    path = tmp_path / "plain.csv"
    path.write_text("start,value [kWh]\n" + "".join(f"2024-07-01T{hour:02}:00+02:00,5\n" for hour in range(24)))
    for taken in (ONE_KWH_AN_HOUR, {"file": str(path)}):
        with pytest.raises(VigenteError, match="does not give returned"):
            net(taken=taken)


def test_the_clause_needs_a_series():
    assert "goes under a series" in problems_in(RULES.replace('    series of amounts "export"\n', ""))
