"""Reads a rule set, and the drafts laid over it, from disk."""

import re
from collections.abc import Iterable
from pathlib import Path

from vigente.base import limits
from vigente.base.problems import Source, refusal
from vigente.base.resources import data_folder
from vigente.base.spelling import source_of
from vigente.base.text import say
from vigente.core.checked import RuleTexts

MANIFEST = "ruleset.yaml"
_TRANSLATION = re.compile(r".*\.([a-z]{2})\.yaml")
_EXTENDS = re.compile(r"""(?:^|[{,])[ \t]*["']?extends["']?[ \t]*:""", re.MULTILINE)
_ID = re.compile(r"""^id: *["']?([\w-]+)""", re.MULTILINE)


def read_source(path: Path, name: str | None = None) -> Source:
    try:
        with path.open("rb") as file:
            content = file.read(limits.TEXT_FILE_BYTES.most + 1)
    except (OSError, ValueError) as error:
        raise refusal(
            "file", say("cannot read {path}: {why}", path=path, why=getattr(error, "strerror", None) or error)
        ) from None
    name = name or path.as_posix()
    limits.TEXT_FILE_BYTES.check(len(content), Source(name, "").line(1))
    return source_of(name, content)


def read_rules(folder: Path | None = None, overlays: Iterable[Path] = ()) -> RuleTexts:
    """With no folder, the built-in rules."""
    root = folder or data_folder("rules")
    shown_as = folder or Path("rules")
    if not (root / MANIFEST).is_file():
        hint = say("--rules takes a whole rule set; lay drafts over the built-in one with --with")
        raise refusal(
            "file", say("{path} is not a rule set: it has no {manifest}", path=root, manifest=MANIFEST), hint=hint
        )
    manifest = read_source(root / MANIFEST, (shown_as / MANIFEST).as_posix())
    return with_overlays(rule_texts(manifest, _sources(root, shown_as)), overlays)


def rule_texts(manifest: Source, files: list[Source]) -> RuleTexts:
    """The texts of one folder, on top of the built-in rules if its manifest says so."""
    if extends_built_in(manifest):
        return with_drafts(read_rules()._replace(extensions=(manifest,)), files)
    return with_drafts(RuleTexts(manifest, ()), files)


def extends_built_in(manifest: Source) -> bool:
    """The checker refuses any other value of the key."""
    return _EXTENDS.search(manifest.text) is not None


def with_overlays(texts: RuleTexts, overlays: Iterable[Path]) -> RuleTexts:
    for overlay in overlays:
        drafts = _sources(overlay, overlay) if overlay.is_dir() else [read_source(overlay)]
        manifest = read_source(overlay / MANIFEST) if (overlay / MANIFEST).is_file() else None
        if manifest and extends_built_in(manifest):
            texts = texts._replace(extensions=(*texts.extensions, manifest))
        elif overlay.is_dir() and not drafts:
            raise refusal("file", say("{path} holds no .norm file", path=overlay))
        texts = with_drafts(texts, drafts)
    return texts


def with_drafts(texts: RuleTexts, drafts: list[Source]) -> RuleTexts:
    """A draft takes the place of the file that has its id."""
    translations = [(found[1], draft) for draft in drafts if (found := _TRANSLATION.fullmatch(draft.name))]
    norms = [draft for draft in drafts if not _TRANSLATION.fullmatch(draft.name)]
    replaced = {norm_id(draft) for draft in norms} - {None}
    kept = [source for source in texts.norms if norm_id(source) not in replaced]
    return texts._replace(norms=(*kept, *norms), translations=(*texts.translations, *translations))


def norm_id(source: Source) -> str | None:
    found = _ID.search(source.text)
    return found[1] if found else None


def is_rule_file(name: str) -> bool:
    return not name.startswith(".") and (name.lower().endswith(".norm") or _TRANSLATION.fullmatch(name) is not None)


def rule_files(folder: Path) -> list[Path]:
    """Relative to the folder. What is hidden is left out."""
    found = sorted(path.relative_to(folder) for path in folder.rglob("*") if is_rule_file(path.name))
    return [path for path in found if not any(part.startswith(".") for part in path.parts)]


def _sources(folder: Path, shown_as: Path) -> list[Source]:
    return [read_source(folder / path, (shown_as / path).as_posix()) for path in rule_files(folder)]
