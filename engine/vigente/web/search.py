"""Finds norms, provisions, names and notes by their words, whatever the case and the accents."""

from collections.abc import Iterator
from typing import NamedTuple

from vigente.base.spelling import folded
from vigente.base.text import Text, joined, say, verbatim
from vigente.core.program import Program
from vigente.core.words import Words
from vigente.law.norms import Citation
from vigente.web import links
from vigente.web.overview import notes_of


class Hit(NamedTuple):
    kind: Text
    title: Text
    detail: Text
    link: str
    name: str = ""


def search(program: Program, query: str, lang: str) -> list[Hit]:
    """Every word must be there. A name that is the query itself comes first."""
    wanted = [folded(word) for word in query.split()]

    def matches(hit: Hit) -> bool:
        texts = (text.render(language) for text in (hit.title, hit.detail) for language in (lang, ""))
        found = folded("|".join([hit.name, hit.link, *texts]))
        return all(word in found for word in wanted)

    hits = filter(matches, _entries(program)) if wanted else ()
    return sorted(hits, key=lambda hit: folded(hit.name) != folded(query))


def _entries(program: Program) -> Iterator[Hit]:
    words = Words(program)
    for norm in program.norms.values():
        detail = joined(filter(None, [words.rule_text(norm.title), (norm.url or "").rpartition("=")[2]]), " · ")
        yield Hit(say("Norm"), words.rule_text(norm.short_title), detail, links.norm(norm.id))
    for one in program.definitions.values():
        label = words.rule_text(one.label) if one.label else verbatim(one.name)
        yield Hit(say("Definition"), label, words.citation(one.citation), links.name(one.key), one.name)
    for norm in program.norms.values():
        for heading in (heading for heading in norm.headings if heading.title):
            cited = Citation(norm.id, heading.reference)
            yield Hit(say("Provision"), words.rule_text(heading.title), words.citation(cited), links.norm(*cited))
    for cited, note in notes_of(program):
        yield Hit(say("Note"), words.citation(cited), words.rule_text(note.words), links.norm(*cited))
