import pytest

from helpers import norm
from vigente.base import limits

CASE = {"calculate": "bill", "inputs": {"day": "2030-05-01", "used": {"peak": "10 kWh", "valley": "20 kWh"}}}
MARKUP = "<img src=x onerror=alert(1)>"


def codes(response):
    return response.status_code, [found["code"] for found in response.json()["problems"]]


@pytest.mark.parametrize("host", ["example.test", "localhost.example.test", "127.0.0.1.example.test:80", "a@localhost"])
def test_a_foreign_host_is_refused(client, host):
    assert codes(client.get("/", headers={"Host": host})) == (403, ["foreign-host"])


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "document"},
    ],
)
def test_another_site_cannot_save(client, mine, next_year, headers):
    assert codes(client.post("/edit/save", json={"text": next_year()}, headers=headers)) == (403, ["foreign-origin"])
    assert list(mine.iterdir()) == []


def test_its_own_pages_plain_clients_and_links_from_elsewhere_get_in(client):
    assert client.post("/api/run", json=CASE, headers={"Origin": str(client.base_url)}).status_code == 200
    assert client.post("/api/run", json=CASE, headers={"Host": "localhost:8750"}).status_code == 200
    followed = client.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})
    assert followed.status_code == 200
    assert "script-src 'self';" in followed.headers["content-security-policy"]


@pytest.mark.parametrize("path", ["/api/run", "/edit/check"])
@pytest.mark.parametrize("states_its_length", [True, False])
def test_a_request_past_the_limit_is_refused_by_name(client, monkeypatch, path, states_its_length):
    monkeypatch.setattr(limits, "REQUEST_BYTES", limits.REQUEST_BYTES._replace(most=1000))
    body = b" " * 1001
    response = client.post(path, content=body if states_its_length else iter([body]))
    assert codes(response) == (413, ["limit"])
    assert "1000 bytes in a request" in response.text


def test_a_case_cannot_name_a_local_file(client, tmp_path):
    meter = tmp_path / "meter.csv"
    meter.write_text("start,value [kWh]\n2030-05-01T00:00+02:00,1\n", encoding="utf-8")
    response = client.post("/api/run", json=CASE | {"inputs": CASE["inputs"] | {"meter": {"file": str(meter)}}})
    assert codes(response) == (422, ["file"])
    assert "was uploaded" in response.text


def test_the_editor_opens_no_path(client, rules):
    for file in (str(rules / "base.norm"), "../rules/base.norm"):
        assert client.get("/edit/draft", params={"file": file}).status_code == 404
    assert client.get("/static/%2e%2e/app.py").status_code == 404


def test_text_from_rule_files_and_uploads_is_never_markup(client, mine):
    body = f'''
    article 1 "{MARKUP}"
      open "{MARKUP}"
      list odd = "{MARKUP}"
      input choice: odd "{MARKUP}"
      rule lost: € = unknown "{MARKUP}"
      line fee: € "{MARKUP}" = if choice = choice then 1 € else lost
      calculation marked "{MARKUP}"
        group "{MARKUP}"
        add fee
    '''
    text = norm(body, "marked", published="2030-01-01", applies_from="2020-01-01", short_title=f'"</script>{MARKUP}"')
    assert client.post("/api/check", json={"drafts": [text]}).json() == {"problems": []}
    assert client.post("/edit/save", json={"text": text}).status_code == 200
    pages = ["/", "/doubts", "/search?q=img", "/norms/marked", "/norms/marked/fee", "/bill?calculate=marked"]
    pages += ["/edit/draft?file=marked.norm", "/compare?file=marked.norm", f"/norms/{MARKUP}"]
    shown = [client.get(page).text for page in pages]
    form = {"calculate": (None, "marked"), "value|choice|0": (None, MARKUP)}
    upload = {"calculate": (None, "bill"), "file|meter|0": (f"{MARKUP}.csv", MARKUP.encode())}
    shown += [client.post("/bill", files=fields).json()["html"] for fields in (form, upload)]
    shown += [client.post("/edit/check", json={"text": f"{text}  rule {MARKUP}\n"}).json()["html"]]
    for html in shown:
        assert "img src=x" in html
        assert MARKUP not in html


def test_no_page_loads_anything_from_elsewhere(client):
    for page in ("/", "/docs", "/bill", "/compare", "/edit", "/edit/draft"):
        html = client.get(page).raise_for_status().text
        assert 'src="http' not in html
        assert 'href="http' not in html
