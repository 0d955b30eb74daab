import json

import pytest

USED = {"peak": "10 kWh", "valley": "20 kWh"}
CASE = {"calculate": "bill", "inputs": {"day": "2030-05-01", "used": USED}}


def hours(first, count):
    rows = (f"2030-05-01T{hour:02}:00+02:00,0.5\n" for hour in range(first, first + count))
    return "start,value [kWh]\n" + "".join(rows)


def test_run_gives_the_result_whatever_type_curl_states(client):
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    result = client.post("/api/run", content=json.dumps(CASE), headers=headers).json()
    assert (result["total"], result["unit"]) == ("4.00", "EUR")


def test_a_json_number_is_read_as_it_is_written(client):
    # As a float this factor is 1.0025, which would round each line of 2 € up.
    body = json.dumps(CASE).replace('"day"', '"factor": 1.00249999999999999999, "day"')
    assert client.post("/api/run", content=body).json()["total"] == "4.00"


def test_numbers_in_compact_json_stay_apart(client):
    meter = {"start": "2030-05-01T00:00+02:00", "minutes": 60, "unit": "kWh", "values": [1, 5], "repeat": 12}
    body = json.dumps(CASE | {"inputs": CASE["inputs"] | {"meter": meter}}, separators=(",", ":"))
    assert client.post("/api/run", content=body).json()["total"] == "76.00"


@pytest.mark.parametrize(
    "files",
    [
        [("any", ("day.csv", hours(0, 24)))],
        [("day.csv", ("morning.csv", hours(0, 12))), ("day.csv", ("evening.csv", hours(12, 12)))],
    ],
)
def test_a_file_in_a_case_is_an_upload(client, files):
    case = CASE | {"inputs": CASE["inputs"] | {"meter": {"file": "day.csv"}}}
    assert client.post("/api/run", data={"case": json.dumps(case)}, files=files).json()["total"] == "16.00"


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("", "case"),
        ("[1]", "case"),
        ('{"calculate": ', "yaml"),
        ('{"calculate": "bill", "calculate": "bill"}', "duplicate-key"),
        ('{"calculate": "bill"}', "missing-input"),
        ("[" * 100 + "]" * 100, "limit"),
        (json.dumps(CASE).replace("2030", "2031"), "no-law"),
    ],
    ids=range(7),
)
def test_a_refusal_is_json(client, body, code):
    response = client.post("/api/run", content=body)
    assert (response.status_code, response.json()["problems"][0]["code"]) == (422, code)


def test_options_come_in_the_query(client):
    later = json.dumps(CASE).replace("2030", "2031")
    assert client.post("/api/run?assume_unchanged=true", content=later).json()["total"] == "4.00"
    assert client.post("/api/run?known_on=2029-12-19", json=CASE).json()["problems"][0]["code"] == "no-law"
    assert "known_on" in client.post("/api/run?known_on=soon", json=CASE).json()["problems"][0]["message"]


def test_explain(client):
    [explanation] = client.post("/api/explain?name=energy[peak]", json=CASE).json()["explanations"]
    assert explanation["working"] == "10 kWh × 0.2 €/kWh × 1"


def test_check_with_and_without_drafts(client, next_year):
    assert client.get("/api/check").json() == {"problems": []}
    [found] = client.post("/api/check", json={"drafts": [next_year().replace("€/kWh", "€/kW")]}).json()["problems"]
    assert (found["code"], found["labels"][0]["file"]) == ("unit", "draft-1.norm")


def test_check_warns_of_a_slipped_comma(client, next_year):
    [found] = client.post("/api/check", json={"drafts": [next_year("2.5")]}).json()["problems"]
    assert found["code"] == "unusual-figure"


def test_show_and_diff(client, next_year):
    assert client.get("/api/show/prices-2030?on=2031-01-01").json()["status"] == "expired"
    assert client.get("/api/show/nothing").status_code == 404
    [change] = client.post("/api/diff?from=2030-06-01&to=2031-06-01", json={"drafts": [next_year()]}).json()["changes"]
    assert (change["name"], change["kind"], change["by"]) == ("price", "changed", "prices-2031")
    assert client.get("/api/diff").status_code == 422


def test_openapi_describes_the_api_and_no_page(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert set(paths) == {"/api/run", "/api/explain", "/api/check", "/api/show/{norm}", "/api/diff"}
