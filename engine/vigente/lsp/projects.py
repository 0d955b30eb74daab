"""Which rule set a file belongs to, and that rule set checked with the editor's unsaved texts in it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from vigente.base.problems import Problem, Source, VigenteError
from vigente.base.resources import data_folder
from vigente.checking.driver import check_rules
from vigente.core.checked import RuleTexts
from vigente.core.program import Program
from vigente.editing import unusual_figures
from vigente.loading.files import MANIFEST, read_rules, with_drafts

_checked = lru_cache(maxsize=4)(check_rules)


class Analysis(NamedTuple):
    program: Program | None
    problems: tuple[Problem, ...]


class Projects:
    """Without `rules`, a file belongs to the nearest folder above it with a manifest, or else to the built-in rules."""

    def __init__(self, rules: Path | None, overlays: Sequence[Path]) -> None:
        self._rules = rules and rules.resolve()
        self._overlays = [path.resolve() for path in overlays]

    def analyse(self, source: Source, unsaved: Mapping[str, Source]) -> Analysis:
        """Sources are named by their absolute paths. The disk is read each time, so no file need be watched."""
        try:
            texts = self._texts(source, unsaved)
        except VigenteError as error:
            return Analysis(None, error.problems)
        program, _, problems = _checked(texts)
        if program is None or path_of(source).is_relative_to(data_folder("rules")):
            return Analysis(program, problems)
        return Analysis(program, (*problems, *unusual_figures(program, {source.name})))

    def _texts(self, source: Source, unsaved: Mapping[str, Source]) -> RuleTexts:
        folders = Path(source.name).parents if Path(source.name).is_absolute() else ()
        root = self._rules or next((folder for folder in folders if (folder / MANIFEST).is_file()), None)
        texts = read_rules(root, self._overlays)
        texts = texts._replace(norms=tuple(unsaved.get(path_of(norm).as_posix(), norm) for norm in texts.norms))
        return texts if source in texts.norms else with_drafts(texts, [source])


def path_of(source: Source) -> Path:
    """Only the built-in files have relative names."""
    return data_folder("rules").parent / source.name if source.name.startswith("rules/") else Path(source.name)
