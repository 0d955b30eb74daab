import json
import re
from pathlib import Path

from vigente.checking.formulas import RESERVED_NAMES
from vigente.syntax.layout import CLAUSE_WORDS, HEADING_WORDS, NOTE_WORDS, STATEMENT_WORDS

GRAMMAR = Path(__file__).resolve().parents[2] / "editors" / "vscode" / "syntaxes" / "norm.tmLanguage.json"


def test_the_grammar_knows_every_word_of_the_language():
    rules = json.loads(GRAMMAR.read_text(encoding="utf-8"))["repository"]
    whole = {"series": "series of", "round lines": "round lines to"}
    assert all(re.match(rules["statement"]["match"], f"  {word} x") for word in STATEMENT_WORDS)
    assert all(re.match(rules["clause"]["match"], f"    {whole.get(w, w)} x") for w in CLAUSE_WORDS + NOTE_WORDS)
    assert all(re.match(rules["heading"]["match"], f"{word} provision 1") for word in HEADING_WORDS)
    assert all(re.fullmatch(rules["literal"]["patterns"][-1]["match"], word) for word in RESERVED_NAMES)
