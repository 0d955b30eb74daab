"""A text in the editor, laid over the workspace's rules."""

from collections.abc import Iterator
from functools import cached_property, lru_cache

from pydantic import BaseModel

from vigente.base import limits
from vigente.base.problems import Problem, Source, problem
from vigente.base.spelling import source_of
from vigente.base.text import say
from vigente.checking.driver import check_rules
from vigente.core.checked import RuleTexts
from vigente.core.program import Program
from vigente.editing import unusual_figures
from vigente.loading.files import norm_id, with_drafts
from vigente.web.workspace import Rules, Workspace


class Edited(BaseModel):
    """`file` is None until the first save."""

    text: str
    file: str | None = None


class Draft:
    def __init__(self, workspace: Workspace, edited: Edited) -> None:
        content = edited.text.encode(errors="replace")
        limits.TEXT_FILE_BYTES.check(len(content))
        self.workspace, self.is_new = workspace, edited.file is None
        unnamed = source_of("", content)
        self.id = norm_id(unnamed)
        self.file = edited.file or f"{self.id or 'draft'}.norm"
        self.source = Source(workspace.source_name(self.file), unnamed.text)

    @cached_property
    def rules(self) -> Rules:
        rules = _checked(with_drafts(self._others, [self.source]))
        self.workspace.recent = {self.file: rules.partial_program}
        return rules

    @property
    def recent_program(self) -> Program:
        return self.workspace.recent.get(self.file) or self.rules.partial_program

    @cached_property
    def _others(self) -> RuleTexts:
        return self.workspace.texts_without(None if self.is_new else self.file)

    @property
    def baseline(self) -> Rules:
        """What the draft is measured against. A file of the user's own still counts as a draft once it is saved."""
        if not self.is_new and self.workspace.is_laid_over(self.source):
            without = self.workspace.without(self.file)
            if not without.checked.blocking:
                return without
        return self.workspace.current()

    @cached_property
    def problems(self) -> list[Problem]:
        """Errors first. A warning that does not point into the draft is none of its business."""
        found = [*self._namesakes(), *self.rules.checked.problems]
        found += unusual_figures(self.rules.partial_program, [self.source.name])
        own = (one for one in found if one.severity == "error" or self.holds(one))
        return sorted(own, key=lambda one: (one.severity != "error", not self.holds(one)))

    def holds(self, found: Problem) -> bool:
        return any(label.span.source == self.source for label in found.labels)

    def _namesakes(self) -> Iterator[Problem]:
        text = self.source.text
        place = self.source.line(text.count("\n", 0, text.find("\nid:") + 1) + 1)
        for other in (other for other in self._others.norms if self.id and norm_id(other) == self.id):
            if file := self.workspace.own_file(other):
                message = say("your file {file} has this id already", file=file)
                yield problem("duplicate", message, place, hint=say("give the draft another id, or edit that file"))
            else:
                message = say("this takes the place of the whole of {file}, which has the same id", file=other.name)
                hint = say("that is right for mending a file; a new norm needs an id of its own")
                yield problem("replaces", message, place, hint=hint)._replace(severity="warning")


@lru_cache(maxsize=2)
def _checked(texts: RuleTexts) -> Rules:
    """The panels ask about one text in turn. Passing drafts stay out of the cache on disk."""
    return Rules(texts, check_rules(texts))
