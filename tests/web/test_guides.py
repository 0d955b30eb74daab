import re
from pathlib import Path

import pytest

from vigente.base.text import say

GUIDES = Path(__file__).resolve().parents[2] / "docs" / "guide"
pytestmark = pytest.mark.parametrize("lang", ["es", "en"])


def guide(lang):
    return (GUIDES / f"{lang}.md").read_text(encoding="utf-8")


def test_the_snippets_make_a_file_with_no_problems_whose_examples_pass(built_in, lang):
    text = "\n".join(re.findall(r"```norm\n(.*?)```", guide(lang), re.DOTALL))
    assert built_in.post("/api/check", json={"drafts": [text]}).json() == {"problems": []}
    answer = {"next": {"start": 0}}
    while answer["next"]:
        answer = built_in.post("/edit/examples", json={"text": text} | answer["next"]).json()
    run, failed = re.search(r"run: (\d+) of \d+\. Failed: (\d+)", answer["html"]).groups()
    assert (int(run) >= text.count("  example ") > 0, failed) == (True, "0")


def test_its_screenshots_exist(lang):
    images = re.findall(r"\]\((images/.*?)\)", guide(lang))
    assert images
    assert [image for image in images if not (GUIDES / image).is_file()] == []


def test_it_names_buttons_as_the_pages_do(lang):
    named = {
        language: [" ".join(words.split()) for words in re.findall(r"\*\*(.*?)\*\*", guide(language), re.DOTALL)]
        for language in ("en", lang)
    }
    assert [say(words).render(lang) for words in named["en"]] == named[lang]
