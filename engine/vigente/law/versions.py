"""Consolidation: which wordings of a name hold on which days, as known on a day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Generic, NamedTuple, TypeVar

from vigente.base.days import LATEST, ONE_DAY, Period
from vigente.base.problems import Span
from vigente.law.norms import Citation, Note


class Target(NamedTuple):
    """A norm, or one provision of it. With no norm, whatever any norm said."""

    norm: str | None
    provision: str | None = None

    def names(self, version: "Version") -> bool:
        if self.norm is None:
            return True
        provision = self.provision
        within = (
            provision is None or version.by.provision == provision or version.by.provision.startswith(f"{provision}.")
        )
        return version.by.norm == self.norm and within


@dataclass(eq=False, kw_only=True)
class Version:
    """One statement about a name: declare, set, replace, override, extend, repeal or prolong.

    `by` is the provision that says it; `place` is where it stands once consolidated, which differs under `amends`.
    """

    action: str
    by: Citation
    place: Citation
    days: Period
    published: date | None
    reviewed_up_to: date | None
    targets: tuple[Target, ...]
    notes: tuple[Note, ...]
    span: Span

    def aims_at(self, other: "Version") -> bool:
        """The tables of one provision stand side by side: a replacement does not end its own siblings."""
        sibling = other.by == self.by and other.action == self.action and other.days == self.days
        return other is not self and not sibling and any(target.names(other) for target in self.targets)


V = TypeVar("V", bound=Version)


@dataclass(eq=False)
class InForce(Generic[V]):
    """A wording with the days that later norms have left it."""

    wording: V
    days: Period
    prolonged_by: tuple[V, ...] = ()
    ended_by: V | None = None


def consolidate(versions: Sequence[V], known_on: date | None = None) -> list[InForce[V]]:
    """The wordings that hold on at least one day, in order of their first day."""
    known = [version for version in versions if (version.published or date.min) <= (known_on or date.max)]
    prolongations = [version for version in known if version.action == "prolong"]
    endings = [version for version in known if version.action in ("replace", "repeal")]
    held = []
    for wording in (version for version in known if version.action not in ("repeal", "prolong")):
        first, last = wording.days
        prolonged_by = tuple(other for other in prolongations if other.aims_at(wording) and last < other.days.last)
        last = max([last, *(other.days.last for other in prolonged_by)])
        ending = min((other for other in endings if _ends(other, wording)), key=lambda other: other.days, default=None)
        if ending is not None and ending.days.first <= min(last + ONE_DAY, LATEST):
            last = ending.days.first - ONE_DAY
        else:
            ending = None
        if first <= last:
            held.append(InForce(wording, Period(first, last), prolonged_by, ending))
    return sorted(held, key=lambda entry: entry.days)


def _ends(ending: Version, wording: Version) -> bool:
    if ending.action == "replace" and wording.action == "override":
        return False
    if Target(None) in ending.targets and (ending.published or date.max) < (wording.published or date.min):
        return False  # A repeal cannot reach what a later norm says.
    # A norm that changes its own wording later on leaves what it says for those later days.
    later_of_same_norm = wording.by.norm == ending.by.norm and wording.action != "declare"
    return ending.aims_at(wording) and not (later_of_same_norm and wording.days.first >= ending.days.first)


def prevails(upper: Version, lower: Version, versions: Sequence[Version]) -> bool:
    """An override prevails over every ordinary wording, and over the overrides it names, directly or through others."""
    if upper.action != "override" or upper is lower:
        return False
    if lower.action != "override":
        return True
    overrides = [version for version in versions if version.action == "override"]
    reached = [upper]
    for version in reached:
        reached += [other for other in overrides if other not in reached and version.aims_at(other)]
    return lower in reached
