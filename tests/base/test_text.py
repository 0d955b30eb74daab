import ast
import json
from string import Formatter

from vigente.base.resources import PACKAGE


def spanish():
    files = sorted((PACKAGE / "locale" / "es").glob("*.json"))
    return {key: words for file in files for key, words in json.loads(file.read_text(encoding="utf-8")).items()}


def templates():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    said = (call.args[0] for call in calls if getattr(call.func, "id", "") == "say")
    return {template.value for template in said if isinstance(template, ast.Constant)}


def fields(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_every_message_has_its_spanish():
    assert templates() - spanish().keys() == set()


def test_a_translation_keeps_the_fields_of_its_message():
    assert [key for key, words in spanish().items() if fields(key) != fields(words)] == []
