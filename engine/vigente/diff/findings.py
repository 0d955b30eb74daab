"""A change, with what is needed to select it and to price it."""

from collections.abc import Iterable
from typing import NamedTuple

from vigente.base.days import Period
from vigente.base.text import Text, verbatim
from vigente.core.program import Definition
from vigente.diff.causes import Origin
from vigente.diff.law import ALWAYS, Law, stated
from vigente.diff.results import CellChange, Change, Rewording
from vigente.law.norms import Citation
from vigente.law.versions import Version


class Finding(NamedTuple):
    """`keys` names the definition on each side that has it, or a calculation. `versions` are those that differ."""

    change: Change
    keys: tuple[str, ...] = ()
    versions: tuple[Version, ...] = ()

    @property
    def days(self) -> Period:
        return Period(self.change.first or ALWAYS.first, self.change.last or ALWAYS.last)

    def concerns(self, norm: str) -> bool:
        homes = (key.partition(":")[0] for key in self.keys)
        cited = (place.norm for version in self.versions for place in (version.by, version.place))
        return norm in (self.change.norm, self.change.by, *homes, *cited)


class Sides(NamedTuple):
    before: Law
    after: Law

    def cite(self, cited: Citation) -> Text:
        for law in (self.after, self.before):
            if cited.norm in law.program.norms:
                title = law.words.rule_text(law.program.norms[cited.norm].short_title)
                return law.words.citation(cited) if cited.provision else title
        return verbatim(cited.norm)

    def change(
        self,
        place: Citation,
        name: str,
        subject: str,
        kind: str,
        origin: Origin,
        label: Text,
        rewordings: Iterable[Rewording] = (),
        cells: Iterable[CellChange] = (),
        days: Period = ALWAYS,
    ) -> Change:
        version = origin.version
        return Change(
            *place,
            name,
            kind,
            subject,
            *version.by,
            origin.how,
            version.published,
            origin.effective,
            stated(days.first),
            stated(days.last),
            label,
            self.cite(place),
            self.cite(version.by),
            tuple(cells),
            tuple(rewordings),
        )


def reworded(aspect: str, texts: Iterable[Text | None]) -> Rewording:
    before, after = texts
    return Rewording(aspect, before, after)


def kind_of(was_there: bool, is_there: bool) -> str:
    return "changed" if was_there == is_there else "added" if is_there else "removed"


def place_of(law: Law, definition: Definition, version: Version) -> Citation:
    """Where a wording stands once consolidated: in the provision that it amends, or where its name is declared."""
    home, place = definition.citation, version.place
    if place.norm == home.norm and f"{home.provision}.".startswith(f"{place.provision}."):
        return home
    # A name in a file of conventions is only a slot: the law that fills it is where it stands.
    has_value = any(wording.action == "declare" for wording in definition.wordings)
    is_slot = law.program.norms[home.norm].published is None and not has_value
    return place if place != version.by or is_slot else home
