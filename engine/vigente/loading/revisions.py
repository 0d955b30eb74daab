"""Reads a rule set as it stood at a git revision."""

import subprocess
from pathlib import Path, PurePosixPath

from vigente.base import limits
from vigente.base.problems import Source, refusal
from vigente.base.resources import data_folder
from vigente.base.spelling import source_of
from vigente.base.text import say
from vigente.core.checked import RuleTexts
from vigente.loading.files import MANIFEST, is_rule_file, rule_texts


def read_revision(folder: Path | None, revision: str) -> RuleTexts:
    """With no folder, the built-in rules, where they are a checkout."""
    if not revision or revision.startswith("-") or not revision.isprintable():
        raise refusal("revision", say("'{revision}' is not a git revision", revision=revision))
    root = folder or data_folder("rules")
    commit = (
        _git(root, revision, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}").decode().strip()
    )
    blobs = {}
    for entry in filter(None, _git(root, revision, "ls-tree", "-r", "-l", "-z", commit).split(b"\0")):
        details, _, name = entry.decode(errors="replace").partition("\t")
        mode, kind, blob, size = details.split()
        path = PurePosixPath(name)
        is_wanted = name == MANIFEST or (is_rule_file(path.name) and not any(part[0] == "." for part in path.parts))
        if kind == "blob" and is_wanted:
            place = Source(f"{revision}:{name}", "").line(1)
            if mode == "120000":
                raise refusal("revision", say("a symbolic link cannot be read from a revision"), place)
            limits.TEXT_FILE_BYTES.check(int(size), place)
            blobs[path] = blob, int(size)
    if PurePosixPath(MANIFEST) not in blobs:
        where = f"{root} ({revision})"
        raise refusal("file", say("{path} is not a rule set: it has no {manifest}", path=where, manifest=MANIFEST))
    wanted = "".join(f"{blob}\n" for blob, _ in blobs.values())
    contents, sources, start = _git(root, revision, "cat-file", "--batch", given=wanted), {}, 0
    for path, (_, length) in blobs.items():
        start = contents.index(b"\n", start) + 1
        sources[path] = source_of(f"{revision}:{path}", contents[start : start + length])
        start += length + 1
    manifest = sources.pop(PurePosixPath(MANIFEST))
    return rule_texts(manifest, [sources[path] for path in sorted(sources)])


def _git(root: Path, revision: str, *arguments: str, given: str = "") -> bytes:
    try:
        done = subprocess.run(
            ["git", "-C", str(root), *arguments], input=given.encode(), capture_output=True, check=False
        )
    except (OSError, ValueError) as error:
        raise refusal("revision", say("cannot run git: {why}", why=error)) from None
    if done.returncode:
        why = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ")
        message = say("git cannot read revision {revision} of {path}: {why}", revision=revision, path=root, why=why)
        raise refusal(
            "revision", message, hint=say("name a commit, a branch or a tag, and with --rules a folder in a repository")
        )
    return done.stdout
