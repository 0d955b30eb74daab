"""Where each statement stands: its norm, its provision, its days and its notes."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from vigente.base.days import EARLIEST, LATEST, Period, written_date
from vigente.base.problems import Label, Span, problem, refusal
from vigente.base.text import say, suggestion
from vigente.checking.scope import Catalogue, Scope
from vigente.law.norms import Citation, Heading, Norm, Note
from vigente.law.versions import Target
from vigente.syntax.header import header_keys
from vigente.syntax.parser import reference_of
from vigente.syntax.tree import Header, Node, NormFile, Provision, Statement


class Placed(NamedTuple):
    statement: Statement
    scope: Scope
    by: Citation
    place: Citation
    days: Period
    notes: tuple[Note, ...]

    @property
    def name(self) -> Node:
        found = self.statement.find("name")
        assert found is not None
        return found

    @property
    def label(self) -> str:
        found = self.statement.inside("label")
        return found.words if found else ""

    def version(self, action: str, targets: tuple[Target, ...] = ()) -> dict[str, Any]:
        """The fields that every Version has."""
        norm = self.scope.norm
        return {
            "action": action,
            "by": self.by,
            "place": self.place,
            "days": self.days,
            "published": norm.published,
            "reviewed_up_to": norm.reviewed_up_to,
            "targets": targets,
            "notes": self.notes,
            "span": self.statement.span,
        }

    def targets(self) -> tuple[Target, ...]:
        named = self.statement.find("targets")
        return tuple(
            Target(
                self.scope.catalogue.norm_named(norm.text, norm.span).id,
                reference_of(provision[0].words) if provision else None,
            )
            for norm, *provision in (target.children for target in (named.children if named else ()))
        )


def register_norm(catalogue: Catalogue, file: NormFile, header: Header) -> None:
    entries, manifest = header.entries, catalogue.manifest
    if header.id in catalogue.norms:
        other = Label(catalogue.norms[header.id].source.line(1), say("first given here"))
        raise refusal("duplicate", say("two files have the id {id}", id=header.id), entries["id"].span, other)
    known = [*header_keys(), *manifest.citation_links]
    for key in (key for key in entries if key not in known):
        catalogue.problems.append(
            problem("header", say("unknown key {key}", key=key), entries[key].key_span, hint=suggestion(key, known))
        )
    if header.published and not header.applies_from:
        hint = say("a published norm states the first day on which it applies")
        catalogue.problems.append(
            problem("header", say("{key} is missing", key="applies_from"), entries["published"].key_span, hint=hint)
        )
    days = Period(header.applies_from or EARLIEST, header.applies_until or LATEST)
    links = [link.replace("{}", entries[key].value) for key, link in manifest.citation_links.items() if key in entries]
    headings = []
    for provision in file.provisions:
        own_days = days
        with catalogue.reporting():
            own_days = _days(provision.parts, days, provision.heading)
        amends = Citation(provision.amends[0].text, provision.amends[1]) if provision.amends else None
        headings.append(
            Heading(provision.reference, provision.title, own_days, amends, _notes(provision.parts), provision.heading)
        )
    catalogue.norms[header.id] = Norm(
        id=header.id,
        title=header.title,
        short_title=header.short_title,
        published=header.published,
        days=days,
        reviewed_up_to=header.reviewed_up_to or (manifest.reviewed_up_to if header.published else None),
        url=entries["url"].value if "url" in entries else next(iter(links), None),
        numbers=header.numbers,
        uses=entries["uses"].plain() if "uses" in entries else {},
        headings=tuple(headings),
        source=file.source,
    )


def placed_statements(catalogue: Catalogue, file: NormFile, header: Header) -> Iterator[Placed]:
    norm = catalogue.norms[header.id]
    for used in header.entries["uses"].value.values() if "uses" in header.entries else ():
        with catalogue.reporting():
            catalogue.norm_named(used.value, used.span)
    for provision, heading in zip(file.provisions, norm.headings, strict=True):
        with catalogue.reporting():
            yield from _of_provision(catalogue, norm, provision, heading)


def _of_provision(catalogue: Catalogue, norm: Norm, provision: Provision, heading: Heading) -> Iterator[Placed]:
    by = Citation(norm.id, heading.reference)
    amended = (catalogue.norm_named(provision.amends[0].text, provision.amends[0]).id,) if provision.amends else ()
    scope = Scope(catalogue, norm, (*amended, norm.id))
    for statement in provision.statements:
        days = heading.days
        with catalogue.reporting():
            days = _days(statement.parts, days, statement.head) if statement.kind != "prolong" else days
        yield Placed(statement, scope, by, heading.amends or by, days, heading.notes + _notes(statement.parts))


def _days(parts: list[Node], inherited: Period, place: Span) -> Period:
    stated: dict[str, Node] = {}
    for part in (part for part in parts if part.kind in ("days", "until")):
        for end, written in zip(("from", "until") if part.kind == "days" else ("until",), part.children, strict=False):
            if end in stated:
                earlier = Label(stated[end].span, say("first given here"))
                raise refusal("duplicate", say("{key} is given twice", key=end), written.span, earlier)
            stated[end] = written
    first, last = (
        written_date(stated[end].text, stated[end].span) if end in stated else day
        for end, day in zip(("from", "until"), inherited, strict=True)
    )
    if last < first:
        raise refusal(
            "date", say("this would apply from {first} until {last}: on no day", first=first, last=last), place
        )
    return Period(first, last)


def _notes(parts: list[Node]) -> tuple[Note, ...]:
    return tuple(Note(part.children[0].text, part.children[1].words) for part in parts if part.kind == "note")
