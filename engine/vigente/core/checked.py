"""What goes into the checker, and what comes out."""

from typing import NamedTuple

from vigente.base.problems import Problem, Source
from vigente.core.program import Example, Program


class RuleTexts(NamedTuple):
    """`translations` pairs each file with its language. `extensions` are manifests that add to the first."""

    manifest: Source
    norms: tuple[Source, ...]
    translations: tuple[tuple[str, Source], ...] = ()
    extensions: tuple[Source, ...] = ()


class Checked(NamedTuple):
    """With errors, `program` holds what could be checked; it is None if the manifest could not be read."""

    program: Program | None
    examples: tuple[Example, ...]
    problems: tuple[Problem, ...]

    @property
    def blocking(self) -> tuple[Problem, ...]:
        """A gap stops only the cases that fall in it."""
        return tuple(found for found in self.problems if found.severity == "error" and found.code != "gap")
