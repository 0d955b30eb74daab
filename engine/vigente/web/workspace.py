"""The rules that the workbench shows, read again whenever their files change, and the one folder it writes to."""

import os
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from platformdirs import user_documents_path

from vigente.api import RuleSet
from vigente.base import limits
from vigente.base.problems import RuleError, Source, refusal
from vigente.base.resources import data_folder
from vigente.base.text import say
from vigente.core.checked import Checked, RuleTexts
from vigente.core.program import Program
from vigente.loading.cache import checked_rules
from vigente.loading.files import MANIFEST, extends_built_in, is_rule_file, norm_id, read_rules, read_source
from vigente.loading.saving import require_outside_package, write_atomically, write_new

_NORM_PATH = re.compile(r"(?:\w[\w .,()+-]{0,120}/){0,8}\w[\w .,()+-]{0,120}\.norm", re.IGNORECASE)


class Rules(NamedTuple):
    texts: RuleTexts
    checked: Checked

    @property
    def rule_set(self) -> RuleSet:
        """Raises RuleError if the rules have errors."""
        return RuleSet(self.texts, self.checked)

    @property
    def program(self) -> Program:
        return self.rule_set._program

    @property
    def partial_program(self) -> Program:
        """What could be checked, which is enough for editing."""
        if self.checked.program is None:
            raise RuleError(self.checked.problems)
        return self.checked.program


def default_folder() -> Path:
    return user_documents_path() / "vigente-rules"


def version_of(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()


class Workspace:
    """`folder` is the last overlay that is a folder, or else the rule set's own, or else the default one."""

    def __init__(self, rules: Path | None, overlays: Sequence[Path]) -> None:
        self._rules = rules and rules.resolve()
        self._overlays = [path.resolve() for path in overlays]
        given = [path for path in (self._rules, *self._overlays) if path and path.is_dir()]
        self.folder = given[-1] if given else default_folder().resolve()
        self._overlays += [] if given else [self.folder]
        self.option = "--rules" if self.folder == self._rules else "--with"
        manifest = self.folder / MANIFEST
        self.is_overlay = self.folder != self._rules or (manifest.is_file() and extends_built_in(read_source(manifest)))
        # The last draft's file and program: near enough for completion, which cannot wait for a check.
        self.recent: dict[str, Program] = {}
        self._loaded: tuple[list[tuple[str, int, int]], Rules] | None = None
        self._loading, self._saving = Lock(), Lock()

    def current(self) -> Rules:
        with self._loading:
            stamps = [
                stamp for root in (self._rules or data_folder("rules"), *self._overlays) for stamp in _stamps(root)
            ]
            if self._loaded is None or self._loaded[0] != stamps:
                overlays = [path for path in self._overlays if path != self.folder or any(_stamps(path))]
                texts = read_rules(self._rules, overlays)
                self._loaded = stamps, _checked(texts)
            return self._loaded[1]

    def source_name(self, file: str) -> str:
        return f"{self.folder.as_posix()}/{file}"

    def own_file(self, source: Source) -> str | None:
        """Its path within the folder, if it lies there."""
        prefix = self.source_name("")
        return source.name.removeprefix(prefix) if source.name.startswith(prefix) else None

    def own_sources(self) -> dict[str, Source]:
        return {file: source for source in self.current().texts.norms if (file := self.own_file(source))}

    def is_laid_over(self, source: Source) -> bool:
        return self.is_overlay and self.own_file(source) is not None

    def without(self, file: str) -> Rules:
        """The rules as they would be if a file of the folder were not there."""
        return _checked(self.texts_without(file))

    def texts_without(self, file: str | None) -> RuleTexts:
        texts, own = self.current().texts, self.own_sources()
        if file not in own:
            return texts
        kept = [source for source in texts.norms if source is not own[file]]
        if self.is_overlay:
            # The file may have taken the place of one beneath it.
            root = None if self._rules == self.folder else self._rules
            beneath = read_rules(root, [path for path in self._overlays if path != self.folder])
            kept += [source for source in beneath.norms if norm_id(source) == norm_id(own[file])]
        return texts._replace(norms=tuple(kept))

    def text_on_disk(self, file: str) -> str | None:
        path = self._writable(file)
        return read_source(path).text if path.exists() else None

    def save(self, file: str, text: str, based_on: str | None) -> None:
        """`based_on` is the version that was edited, or None for a new file."""
        content = text.encode(errors="replace")
        limits.TEXT_FILE_BYTES.check(len(content))
        with self._saving:
            path, present = self._writable(file), self.text_on_disk(file)
            if present is not None and present != text and version_of(present) != based_on:
                message = (
                    say("{file} has changed since you opened it", file=file)
                    if based_on
                    else say("{file} exists already", file=file)
                )
                raise refusal("changed", message)
            try:
                (write_new if present is None else write_atomically)(path, content)
            except OSError as error:
                why = error.strerror or error
                raise refusal("file", say("cannot write {path}: {why}", path=path, why=why)) from None
        with self._loading:
            self._loaded = None

    def _writable(self, file: str) -> Path:
        path = (self.folder / file).resolve() if _NORM_PATH.fullmatch(file) else None
        if path is None or not path.is_relative_to(self.folder) or path.suffix.lower() != ".norm":
            raise refusal("outside-folder", say("only .norm files inside {folder} are written", folder=self.folder))
        require_outside_package(path)
        return path


@lru_cache(maxsize=3)
def _checked(texts: RuleTexts) -> Rules:
    return Rules(texts, checked_rules(texts, with_examples=True))


def _stamps(root: Path) -> Iterator[tuple[str, int, int]]:
    found = [root] if root.is_file() else []
    for parent, folders, names in os.walk(root):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(parent, name) for name in names if is_rule_file(name) or name == MANIFEST]
    for path in found:
        try:
            status = path.stat()
        except OSError:  # Gone meanwhile, or a broken link: reading the rules will say so.
            continue
        yield str(path), status.st_mtime_ns, status.st_size
