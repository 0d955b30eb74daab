from helpers import norm

CASE = "calculate: bill\ninputs: {day: 2030-05-01, used: {peak: 100 kWh, valley: 0 kWh}}\n"
DEARER = norm("article 1\n  override base.price[peak] = 0.25 €/kWh\n", "dearer", applies_from="2030-01-01")


def test_the_api_prices_a_case_under_both_sides(client):
    [impact] = client.post("/api/diff", json={"drafts": [DEARER], "cases": [CASE]}).json()["impacts"]
    assert impact["difference"] == "5.00"


def test_a_compared_case_names_no_path(client, rules):
    case = f"calculate: bill\ninputs: {{meter: {{file: {rules / 'base.norm'}}}}}\n"
    answer = client.post("/api/diff", json={"drafts": [DEARER], "cases": [case]})
    assert "reads no paths" in answer.text


def test_the_page_prices_a_case_under_an_unsaved_draft(client):
    html = client.post("/compare", data={"draft": DEARER}, files={"case": ("mine.yaml", CASE)}).json()["html"]
    assert "Your case" in html
    assert "+5.00" in html


def test_a_sample_that_a_draft_breaks_is_reported(client, mine):
    other = """
    article 1
      example "Another day"
        calculate bill
        given day = 2030-06-01
        given used = {peak: 10 kWh, valley: 20 kWh}
        expect subtotal = 4 €
    """
    (mine / "other.norm").write_text(norm(other, "other"), encoding="utf-8")
    exception = 'article 1\n  override base.price = unknown "Not in June"\n    when day = 2030-06-01\n'
    answer = client.post("/edit/effect", json={"text": norm(exception, "june", applies_from="2030-01-01")})
    html = answer.json()["cost"]["html"]
    assert "Another sample bill is left out" in html
    assert "Not in June" in html
