import re


def ask(client, job, text, **fields):
    return client.post(f"/edit/{job}", json={"text": text, **fields}).json()


def words(html):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", html.replace("&nbsp;", " "), flags=re.DOTALL).split())


def test_a_slipped_comma_is_marked_where_it_stands(client, next_year):
    text = next_year("2.5")
    answer = ask(client, "check", text)
    [mark] = answer["marks"]
    assert (mark["severity"], answer["runs"]) == ("warning", True)
    assert text.splitlines()[mark["line"] - 1][mark["column"] - 1 : mark["end_column"] - 1] == "2.5"


def test_next_years_prices_are_set_against_this_years(client, next_year):
    answer = ask(client, "effect", next_year())
    assert "4.00 € → 4.50 €" in words(answer["cost"]["html"])
    assert "+25.00 %" in words(answer["changes"]["html"])


def test_a_saved_file_still_shows_its_effect(client, next_year):
    file = ask(client, "save", next_year())["file"]
    assert "4.00 € → 4.50 €" in words(ask(client, "effect", next_year(), file=file)["cost"]["html"])


def test_an_example_of_another_file_that_the_draft_breaks_is_shown(client, rules):
    answer = ask(client, "examples", (rules / "prices.norm").read_text(encoding="utf-8").replace("0.20", "0.21"))
    assert answer["count"] == 1
    assert "A day of 2030" in answer["html"]


def test_completion_hover_and_alignment(client, next_year):
    text = next_year()
    offset = text.index("base.price") + len("base.pr")
    assert [option["label"] for option in ask(client, "complete", text, offset=offset)["options"]] == ["base.price"]
    assert "Price" in ask(client, "hover", text, offset=offset)["lines"]
    assert "| 0.25 | 0.10   |" in ask(client, "format", text.replace("| 0.10   |", "|0.10|"))["text"]


def test_what_is_no_table_is_left_to_the_browser(client, next_year):
    assert ask(client, "paste", next_year(), offset=0, pasted="one\ntwo") == {}


def test_any_text_gets_an_answer(client):
    for text in ("", "---", "\0", "id: a", "---\nid: base\n---\n", "😀"):
        for job in ("check", "effect", "examples", "complete", "hover", "format", "comparison"):
            assert client.post(f"/edit/{job}", json={"text": text, "offset": 99}).status_code in (200, 422)
