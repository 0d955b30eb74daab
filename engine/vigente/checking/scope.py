"""What a name means at a place in a rule file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from vigente.base.problems import Label, Problem, Span, VigenteError, refusal
from vigente.base.text import Text, joined, say, suggestion, verbatim
from vigente.core.program import Definition, Manifest
from vigente.core.types import BOOLEAN, DATE, PERIOD, TEXT, TIMES, Type, Vocabulary, not_a_member
from vigente.core.words import provision_in_words
from vigente.law.norms import Norm
from vigente.syntax.tree import Node

CASE_ALIAS = "case"
# The type of what could not be checked. Its uses are passed over, so one mistake gives one message.
BROKEN = Type("broken")
_TYPE_WORDS = {"yes/no": BOOLEAN, "date": DATE, "period": PERIOD, "text": TEXT, "times of day": TIMES}
_KIND_NAMES = {
    "boolean": say("a yes or no"),
    "date": say("a date"),
    "period": say("a period"),
    "text": say("a text"),
    "times": say("times of day"),
    "clock": say("the time of day"),
}


def already_reported() -> VigenteError:
    return VigenteError(())


@dataclass
class Catalogue:
    """Everything that the rule set declares, and the problems found so far."""

    manifest: Manifest
    norms: dict[str, Norm] = field(default_factory=dict)
    definitions: dict[str, Definition] = field(default_factory=dict)
    vocabularies: dict[str, Vocabulary] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)
    unreadable_norms: set[str] = field(default_factory=set)
    damaged: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except VigenteError as error:
            self.problems += error.problems

    def norm_named(self, name: str, place: Span | None) -> Norm:
        if name in self.norms:
            return self.norms[name]
        if name in self.unreadable_norms:
            raise already_reported()
        raise refusal("unknown-norm", say("no norm has the id {id}", id=name), place, hint=suggestion(name, self.norms))


@dataclass
class Scope:
    """`homes` are the norms whose names need no prefix: the amended one, if any, and the file's own."""

    catalogue: Catalogue
    norm: Norm
    homes: tuple[str, ...]

    @property
    def aliases(self) -> dict[str, str]:
        uses = (self.catalogue.norms[home].uses for home in self.homes)
        return {alias: norm for of_home in uses for alias, norm in of_home.items()}

    def find(self, word: str, place: Span | None = None) -> Definition | None:
        """A name as written, with or without an alias."""
        definitions, (alias, _, name) = self.catalogue.definitions, word.replace(" ", "").rpartition(".")
        if alias and alias != CASE_ALIAS:
            return definitions.get(f"{self.aliases.get(alias)}:{name}")
        for home in () if alias else self.homes:
            if f"{home}:{name}" in definitions:
                return definitions[f"{home}:{name}"]
        keys = [self.catalogue.inputs.get(name, "")]
        keys += [] if alias else [f"{norm}:{name}" for norm in self.catalogue.manifest.shared]
        found = [definitions[key] for key in keys if key in definitions]
        if len(found) > 1:
            message = say("{name} could mean more than one of these", name=name)
            raise refusal("duplicate", message, place, *(definition.span for definition in found))
        return found[0] if found else None

    def resolve(self, node: Node, also_known: tuple[str, ...] = ()) -> Definition:
        definition = self.find(node.text, node.span)
        if definition is None:
            raise self.unknown_name(node, also_known)
        if definition.type is BROKEN:
            raise already_reported()
        return definition

    def unknown_name(self, node: Node, also_known: tuple[str, ...]) -> VigenteError:
        alias, _, name = node.text.rpartition(".")
        aliases = self.aliases
        if alias and alias != CASE_ALIAS and alias not in aliases:
            hint: Text | None = suggestion(alias, aliases) or say(
                "name the norm in the header: uses: {{{alias}: its-id}}", alias=alias
            )
            return refusal(
                "unknown-name", say("{alias} is not the short name of a norm", alias=alias), node.span, hint=hint
            )
        if alias in aliases and aliases[alias] not in self.catalogue.norms:
            return already_reported()
        if not alias and self.catalogue.unreadable_norms.intersection(self.catalogue.manifest.shared):
            return already_reported()
        known = [*also_known, *self.visible_names()]
        prefixed = next((word for word in known if word.endswith(f".{name}")), None)
        hint = say("did you mean {name}?", name=prefixed) if prefixed else suggestion(node.text, known)
        return refusal("unknown-name", say("unknown name {name}", name=node.text), node.span, hint=hint)

    def visible_names(self) -> list[str]:
        bare, aliases = {*self.homes, *self.catalogue.manifest.shared}, self.aliases
        names = list(self.catalogue.inputs)
        for key in self.catalogue.definitions:
            norm, _, name = key.partition(":")
            names += [name] if norm in bare else [f"{alias}.{name}" for alias in aliases if aliases[alias] == norm]
        return names

    def type_of(self, span: Span) -> Type:
        words = " ".join(span.text.split())
        if words in _TYPE_WORDS:
            return _TYPE_WORDS[words]
        listed = self.find(words.removeprefix("list of "), span)
        if listed is not None and listed.kind == "list":
            return Type("list" if words.startswith("list of ") else "member", of=listed.key)
        try:
            return Type("number", self.catalogue.manifest.units.parse(words, span))
        except VigenteError:
            lists = [name for name in self.visible_names() if (found := self.find(name)) and found.kind == "list"]
            hint = suggestion(words.removeprefix("list of "), [*lists, *_TYPE_WORDS, "number"])
            if hint is None:
                raise
            raise refusal(
                "unknown-name", say("{name} is not a unit, a type or a list", name=words), span, hint=hint
            ) from None

    def member(self, word: str, of: str, place: Span) -> str:
        vocabulary = self.catalogue.vocabularies[of]
        found = vocabulary.find(word)
        if found is None:
            raise not_a_member(word, of, vocabulary, place)
        return found

    def describe(self, kind: Type) -> Text:
        if kind.kind == "number":
            unit = self.catalogue.manifest.units.show(kind.unit, self.catalogue.manifest.language)
            return verbatim(unit) if unit else say("a plain number")
        name = kind.of.partition(":")[2]
        if kind.of:
            return say("one of {list}", list=name) if kind.kind == "member" else say("a list of {list}", list=name)
        return _KIND_NAMES[kind.kind]

    def declared_as(self, definition: Definition, place: Span) -> Label:
        norm, provision = definition.citation
        where = joined([self.catalogue.norms[norm].short_title, provision_in_words(provision)])
        return Label(
            place,
            say(
                "{name} is declared as {type} at {where}",
                name=definition.name,
                type=self.describe(definition.type),
                where=where,
            ),
        )
