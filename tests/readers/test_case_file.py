import json
from decimal import Decimal

import jsonschema
import pytest

from helpers import norm, refusal_of, rules_of
from vigente.base.resources import data_folder
from vigente.readers.case_file import CASE_KEYS

RULES = norm(
    """
    article 1
      list periods = P1, P2
      list zones = peninsula ("Península"), 2.0TD
      input power[periods]: kW
        at least 0
      input day: date
        default 2000-01-01
      input zone: zones
        default peninsula
      input rate: %
        default 1 %
      line fee[p in periods]: € = power[p] × 1 €/kW
      calculation bill
        add fee
        show day
        show zone
    """
)


@pytest.fixture
def run(tmp_path):
    def run_text(inputs, rest="", encoding="utf-8"):
        path = tmp_path / "case.yaml"
        path.write_bytes(f"calculate: bill\r\ninputs:\r\n  {inputs}\r\n{rest}".encode(encoding))
        return rules_of(RULES).run(path)

    return run_text


@pytest.mark.parametrize(
    ("written", "rest", "total"),
    [
        ("{P1: 0.1 kW, P2: 0.2 kW}", "", "0.3"),
        ("{P1: 4,6 kW, P2: 4,6kW}", "", "9.2"),
        ("{p 1: 1.234 kW, P2: 0}", "", "1.234"),
        ("{P1: 1.234 kW, P2: 0,5 kW}", "numbers: es", "1234.5"),
        ("{P1: 1,234 kW, P2: 0,5 kW}", "", "1.734"),
        ("{P1: 1.234,5 kW, P2: 1e1 kW}", "", "1244.5"),
    ],
)
def test_numbers_as_people_type_them(run, written, rest, total):
    assert run(f"power: {written}", rest).total == Decimal(total)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_spellings(run, encoding):
    result = run("power: {P1: 1 kW, P2: 1 kW}\r\n  day: 30/09/2022\r\n  zone: PENÍNSULA", encoding=encoding)
    assert [fact.value for fact in result.facts] == ["2022-09-30", "peninsula"]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ("power: {P1: 1,234 kW, P2: 1 kW}", "numbers: es"),
        ("power: {P1: 1.234 kW, P2: 0,5 kW}", "numbers: es"),
        ("day: 01/02/2022", "dates: day-first"),
        ("day: 2022-02-30", "not a date"),
        ("power: {P1: 4.6, P2: 1 kW}", "power[P1] needs a unit"),
        ("rate: 7", "rate needs a unit"),
        ("power: {P1: 1 kWh, P2: 1 kW}", "power[P1] is in kWh, but kW is needed"),
        ("power: {P1: -1 kW, P2: 1 kW}", "below the least allowed"),
        ("power: {P1: 1 kW, P1: 2 kW}", "P1 is given twice"),
        ("power: {P1: 1 kW, p1: 2 kW}", "power[P1] is given twice"),
        ("power: {P3: 1 kW}", "P3 is not one of periods"),
        ("power: 1 kW", "a value for each of periods"),
        ("powre: {P1: 1 kW}", "did you mean power?"),
        ("zone:", "zone has no value"),
        ("power: {P1: 1e999999 kW}", "in an exponent"),
        ("power: {P1: 1 kW", "not valid YAML"),
    ],
)
def test_bad_input_names_the_cause_and_the_line(run, inputs, words):
    message = refusal_of(run, inputs)
    assert words in message and "case.yaml:" in message


def test_a_float_from_python_is_refused():
    case = {"calculate": "bill", "inputs": {"rate": 0.1}}
    assert "is a float" in refusal_of(rules_of(RULES).run, case)


def test_expect_lists_the_differences(run):
    power = "power: {P1: 1 kW, P2: 2 kW}"
    expect = "expect:\n  fee: 3 EUR\n  fee[P2]: 2.01 EUR\n  total: 3.02 EUR\n"
    assert [difference.name for difference in run(power, expect).differences] == ["fee[P2]", "total"]
    assert run(power, expect + "tolerance: 0.01 EUR").differences == (("total", Decimal("3.02"), 3, "EUR"),)
    assert "did you mean fee?" in refusal_of(run, power, "expect:\n  fees: 3 EUR")


def test_the_schema_names_the_keys_that_the_reader_takes():
    schema = json.loads((data_folder("schemas") / "case.schema.json").read_text(encoding="utf-8"))
    jsonschema.Draft202012Validator.check_schema(schema)
    assert tuple(schema["properties"]) == CASE_KEYS
