"""Finds the way between a text that is being edited and the program that was checked."""

import re
from contextlib import suppress

from vigente.base.days import EARLIEST, LATEST, Period
from vigente.base.problems import Source, Span, VigenteError
from vigente.checking.scope import Catalogue, Scope
from vigente.checking.tables import cell_places
from vigente.core.program import Definition, Key, Program, Wording
from vigente.law.norms import Norm
from vigente.syntax.parser import parse_norm
from vigente.syntax.tree import Provision, Statement


def scope_at(program: Program, source: Source, offset: int) -> Scope:
    """The text may be newer than the program, or absent from it."""
    norm = _norm_of(source)
    catalogue = Catalogue(
        program.manifest,
        {**program.norms, norm.id: norm},
        dict(program.definitions),
        dict(program.vocabularies),
        dict(program.inputs),
    )
    provision = provision_at(source, offset)
    amended = [provision.amends[0].text] if provision and provision.amends else []
    return Scope(catalogue, norm, (*(home for home in amended if home in program.norms), norm.id))


def _norm_of(source: Source) -> Norm:
    header = parse_norm(source).header
    if header:
        uses = header.entries["uses"].plain() if "uses" in header.entries else {}
        days = Period(header.applies_from or EARLIEST, header.applies_until or LATEST)
        return Norm(header.id, "", "", None, days, None, None, header.numbers, uses, (), source)
    # A mistake in the header should not take away help with the rest.
    entries = dict(re.findall(r"(\w+): *([\w-]+)", source.text.partition("\n---")[0]))
    written = re.search(r"^uses:(.*(?:\n +.*)*)", source.text, re.MULTILINE)
    uses = dict(re.findall(r"(\w+): *([\w-]+)", written[1])) if written else {}
    return Norm(entries.get("id", ""), "", "", None, Period(EARLIEST, LATEST), None, None, "en", uses, (), source)


def find(scope: Scope, word: str) -> Definition | None:
    with suppress(VigenteError):
        return scope.find(word)
    return None


def provision_at(source: Source, offset: int) -> Provision | None:
    return next((found for found in reversed(parse_norm(source).provisions) if found.heading.start <= offset), None)


def statement_at(source: Source, offset: int) -> Statement | None:
    """The last one that starts at or before the offset, in its provision."""
    provision = provision_at(source, offset)
    statements = provision.statements if provision else []
    return next((found for found in reversed(statements) if found.span.start <= offset), None)


def statement_of(wording: Wording) -> Statement:
    statement = statement_at(wording.span.source, wording.span.start)
    assert statement is not None
    return statement


def places_of(program: Program, definition: Definition, wording: Wording) -> dict[Key, Span]:
    """Where the cells of a table are written."""
    scope = scope_at(program, wording.span.source, wording.span.start)
    return cell_places(scope, statement_of(wording).rows, definition.indexes, wording.fixed, definition.type)
