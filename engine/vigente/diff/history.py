"""The versions of a norm, or of one of its names."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from vigente.base.days import LATEST, ONE_DAY, Period
from vigente.base.problems import refusal
from vigente.base.text import joined, say, suggestion
from vigente.core.program import Definition, Key
from vigente.core.types import not_a_member
from vigente.diff.comparing import provision_order
from vigente.diff.consolidated import reference_in, statements_of
from vigente.diff.describing import label_of
from vigente.diff.law import Law, norm_named, runs_between, stated, version_of
from vigente.diff.layers import ANY
from vigente.diff.results import History, Revision, Statement
from vigente.diff.standing import unpublished
from vigente.evaluate.precedence import Held
from vigente.law.norms import Norm
from vigente.law.versions import InForce, Version

# A day, the statement that acts on it, how, and the provision and the name that it touches.
Event = tuple[date, Version, str, str, str]


def history(law: Law, norm_id: str, name: str | None) -> History:
    norm, language = norm_named(norm_id, law.program), law.program.manifest.language
    title = law.words.rule_text(norm.title)
    versions: list[Revision] = []
    superseded: list[Revision] = []
    if name is None:
        versions = _of_norm(law, norm)
    else:
        definition, wanted = _named(law, norm, name)
        title = joined(filter(str, [law.words.citation(definition.citation), name, label_of(law, definition)]), " · ")
        versions, superseded = list(_of_name(law, definition, wanted)), list(_superseded(law, definition, wanted))
    if not law.knows(norm.published):
        return History(language, norm.id, name, title, law.known_on, unpublished(law, norm, law.known_on), (), ())
    notice = None if versions else say("No known norm gives it a wording.")
    return History(language, norm.id, name, title, law.known_on, notice, tuple(versions), tuple(superseded))


def _of_norm(law: Law, norm: Norm) -> list[Revision]:
    groups: dict[tuple[date, date, str, str], list[Event]] = defaultdict(list)
    for event in _events(law, norm):
        day, version, how = event[:3]
        groups[day, version.published or date.min, version.by.norm, how].append(event)
    revisions = []
    for (day, _, by, how), events in sorted(groups.items()):
        provisions, names = (dict.fromkeys(filter(None, column)) for column in list(zip(*events, strict=True))[3:])
        by_provisions = sorted({version.by.provision for _, version, *_ in events}, key=provision_order)
        source = law.program.norms[by]
        title = law.words.rule_text(source.short_title)
        ordered = tuple(sorted(provisions, key=provision_order))
        touched = ordered, tuple(names)
        revisions.append(Revision(stated(day), None, by, tuple(by_provisions), how, source.published, title, *touched))
    return revisions


def _events(law: Law, norm: Norm) -> Iterator[Event]:
    def how(version: Version) -> str:
        if version.by.norm == norm.id:
            return "declare"
        return version.action if version.action in ("set", "override", "repeal", "prolong") else "replace"

    for heading in norm.headings:
        yield heading.days.first, version_of(norm, heading), "declare", heading.reference, ""
    for version, _ in law.amendments:
        if version.place.norm == norm.id:
            yield version.days.first, version, "replace", version.place.provision, ""
    for definition in law.program.definitions.values():
        timeline = law.timeline(definition)
        for version in (one for one in definition.wordings if law.knows(one.published)):
            reference = reference_in(law, norm, definition, version)
            if reference is None or version.action == "prolong":
                continue
            is_amendment = version.place != version.by and version.place.norm == norm.id
            yield version.days.first, version, "replace" if is_amendment else how(version), reference, definition.name
        for held in timeline:
            if (reference := reference_in(law, norm, definition, held.wording)) is None:
                continue
            for version in held.prolonged_by:
                yield version.days.first, version, "prolong", reference, definition.name
            after, ending = held.days.last + ONE_DAY, held.ended_by
            if ending and reference_in(law, norm, definition, ending) is None:
                yield after, ending, how(ending), reference, definition.name
            is_followed = definition.citation.norm == norm.id and any(one.days.first == after for one in timeline)
            if not (ending or is_followed) and held.days.last < LATEST:
                yield after, held.wording, "expire", reference, definition.name


def _named(law: Law, norm: Norm, written: str) -> tuple[Definition, Callable[[Key], bool]]:
    """`Te`, or some of its cells: `Te[1]`, `Te[1, P1]`. A name that the norm declares comes before one it only sets."""
    parts = re.fullmatch(r"([^\[\]]*)\[(.*)\]", written.strip())
    name, words = (parts[1].strip(), parts[2].split(",")) if parts else (written.strip(), [])
    known: dict[str, list[Definition]] = defaultdict(list)
    for one in law.program.definitions.values():
        if one.citation.norm == norm.id or any(norm.id in (said.by.norm, said.place.norm) for said in one.wordings):
            known[one.name].append(one)
    if name not in known:
        hint = suggestion(name, known) or say("they are: {members}", members=", ".join(sorted(known)) or "–")
        raise refusal("unknown-name", say("{norm} says nothing of {name}", norm=norm.id, name=name), hint=hint)
    definition, *others = sorted(known[name], key=lambda one: (one.citation.norm != norm.id, one.kind == "input"))
    if others and definition.citation.norm != norm.id:
        hint = say("they are: {members}", members=", ".join(one.key for one in known[name]))
        raise refusal("ambiguous", say("{norm} sets more than one {name}", norm=norm.id, name=name), hint=hint)
    lists = [index.type.of for index in definition.indexes[: len(words)] if index.type.of]
    if len(lists) != len(words):
        raise refusal("index", say("{text} is not an index", text=written))
    members = []
    for word, of in zip(words, lists, strict=True):
        if (member := law.program.vocabularies[of].find(word)) is None:
            raise not_a_member(word.strip(), of, law.program.vocabularies[of], None)
        members.append(member)
    return definition, lambda key: all(part in (ANY, member) for part, member in zip(key, members, strict=False))


def _of_name(law: Law, definition: Definition, wanted: Callable[[Key], bool]) -> Iterator[Revision]:
    timeline = law.timeline(definition)
    runs: list[tuple[Period, dict[Held, Statement]]] = []
    for days in runs_between(held.days for held in timeline):
        governing = statements_of(law, definition, law.in_force(definition, days.first), wanted)
        if runs and runs[-1][1] == governing:
            days = Period(runs.pop()[0].first, days.last)
        runs.append((days, governing))
    earlier: Sequence[Held] = ()
    for days, governing in runs:
        if governing:
            latest = max(governing, key=lambda held: (held not in earlier, held.days.first)).wording
            yield _revision(law, definition, days, latest, latest.action, tuple(governing.values()))
        elif earlier:
            ending = next((held.ended_by for held in earlier if held.ended_by), None)
            yield _revision(law, definition, days, ending or earlier[0].wording, "repeal" if ending else "expire", ())
        earlier = list(governing)
    if not timeline and definition.kind == "input":
        for held in law.declared(definition):
            yield _revision(law, definition, held.days, held.wording, "declare", ())


def _superseded(law: Law, definition: Definition, wanted: Callable[[Key], bool]) -> Iterator[Revision]:
    held = {entry.wording for entry in law.timeline(definition)}
    known = [wording for wording in definition.wordings if law.knows(wording.published)]
    for wording in known:
        is_lost = wording not in held and wording.action not in ("repeal", "prolong")
        if is_lost and (statements := statements_of(law, definition, [InForce(wording, wording.days)], wanted)):
            yield _revision(law, definition, wording.days, wording, wording.action, tuple(statements.values()))


def _revision(
    law: Law, definition: Definition, days: Period, version: Version, how: str, statements: tuple[Statement, ...]
) -> Revision:
    by = version.by
    provisions = dict.fromkeys([by.provision, *(one.by_provision for one in statements if one.by == by.norm)])
    reference = definition.citation.provision
    return Revision(
        first=stated(days.first),
        last=stated(days.last),
        by=by.norm,
        by_provisions=tuple(provisions),
        how=how,
        published=version.published,
        by_citation=law.words.citation(by),
        provisions=(reference,),
        names=(definition.name,),
        statements=statements,
    )
