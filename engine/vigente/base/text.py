"""Messages that are put into a language only when they are shown."""

import json
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from vigente.base.resources import PACKAGE


class Text(NamedTuple):
    """An English template and its arguments. Arguments that are themselves texts are translated too."""

    template: str
    arguments: tuple[tuple[str, object], ...] = ()
    # Words that come from a rule set carry their own translations.
    variants: tuple[tuple[str, str], ...] = ()

    def render(self, lang: str = "en") -> str:
        if self.variants:
            return dict(self.variants).get(lang, self.template)
        template = _catalogue(lang).get(self.template, self.template)
        values = {name: value.render(lang) if isinstance(value, Text) else value for name, value in self.arguments}
        return template.format(**values)

    def __str__(self) -> str:
        return self.render()


def say(template: str, /, **arguments: object) -> Text:
    """The template must be a literal, so that the catalogues in locale/ can be checked against the source."""
    return Text(template, tuple(arguments.items()))


def verbatim(words: object) -> Text:
    return Text("{words}", (("words", words),))


def by_language(words: str, variants: Mapping[str, str]) -> Text:
    return Text(words, (), (("", words), *variants.items()))


def joined(parts: Iterable[object], separator: str = ", ") -> Text:
    named = tuple((f"p{position}", part) for position, part in enumerate(parts))
    return Text(separator.join(f"{{{name}}}" for name, _ in named), named)


def suggestion(word: str, known: Iterable[str]) -> Text | None:
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower()[:80], by_lower_case, n=1)
    return say("did you mean {name}?", name=by_lower_case[close[0]]) if close else None


@cache
def _catalogue(lang: str) -> Mapping[str, str]:
    if lang == "en" or not lang.isalpha():
        return {}
    files = sorted((PACKAGE / "locale" / lang).glob("*.json"))
    return {key: words for file in files for key, words in json.loads(file.read_text(encoding="utf-8")).items()}
