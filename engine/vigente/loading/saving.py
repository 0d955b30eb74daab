"""Writing a file so that a reader sees either all of the old content or all of the new."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from vigente.base.problems import refusal
from vigente.base.resources import PACKAGE
from vigente.base.text import say


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes the place of `path` if nothing fails."""
    draft = path.with_name(f".{path.name}.{os.urandom(6).hex()}.tmp")
    try:
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_atomically(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


def write_new(path: Path, content: bytes) -> None:
    """Refuses if there is anything at the path already."""
    require_outside_package(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise refusal("file", say("{path} exists already, and was left as it is", path=path)) from None
    try:
        write_atomically(path, content)
    except BaseException:
        path.unlink()
        raise


def require_outside_package(path: Path) -> None:
    if path.resolve().is_relative_to(PACKAGE):
        hint = say("start a folder of your own with: vigente init DIR")
        message = say("{path} is part of the installed package, which is never changed", path=path)
        raise refusal("file", message, hint=hint)
