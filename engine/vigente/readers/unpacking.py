"""From a file, a folder, a zip, a gzip or a bzip2 to the plain files inside, within the limits."""

import io
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from vigente.base import limits
from vigente.base.limits import Limit
from vigente.base.problems import VigenteError, refusal
from vigente.base.text import say

_CLUTTER = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


class Member(NamedTuple):
    name: str
    data: bytes
    is_workbook: bool = False


class Budget:
    """What the files of one input have used of each limit."""

    def __init__(self) -> None:
        self._spent: dict[Limit, int] = {}

    def spend(self, limit: Limit, amount: int, name: str) -> None:
        self._spent[limit] = self._spent.get(limit, 0) + amount
        check(limit, self._spent[limit], name)


def check(limit: Limit, amount: int, name: str) -> None:
    if amount > limit.most:
        raise past(limit, name)


def past(limit: Limit, name: str) -> VigenteError:
    return refusal("limit", say("{place}: {fault}", place=name, fault=limit.refusal().problems[0].message))


def members_of_path(path: Path, budget: Budget) -> list[Member]:
    try:
        files = sorted(_walk(path, budget)) if path.is_dir() else [path]
        return [member for file in files for member in members_of_bytes(str(file), _read(file), budget)]
    except FileNotFoundError as error:
        raise refusal("file", say("there is no file or folder {name}", name=error.filename)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise refusal("file", say("{name} cannot be opened: {cause}", name=str(path), cause=cause)) from None


def _walk(folder: Path, budget: Budget) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise error

    for parent, folders, names in os.walk(folder, onerror=fail):
        budget.spend(limits.ARCHIVE_MEMBERS, len(folders) + len(names), str(folder))
        folders[:] = [name for name in folders if not name.startswith(_CLUTTER)]
        yield from (Path(parent, name) for name in names if not name.startswith(_CLUTTER))


def _read(file: Path) -> bytes:
    size = file.stat().st_size
    if not file.is_file():
        raise refusal("file", say("{name} is not an ordinary file", name=str(file)))
    check(limits.SERIES_FILE_BYTES, size, str(file))
    return file.read_bytes()


def members_of_bytes(name: str, data: bytes, budget: Budget, depth: int = 0) -> list[Member]:
    check(limits.SERIES_FILE_BYTES, len(data), name)
    budget.spend(limits.UNPACKED_BYTES, len(data), name)
    if not data.startswith((b"\x1f\x8b", b"BZh", b"PK\x03\x04", b"PK\x05\x06")):
        return [Member(name, data, data.startswith(b"\xd0\xcf\x11\xe0"))]
    check(limits.ARCHIVE_NESTING, depth + 1, name)
    try:
        return _unzip(name, data, budget, depth) if data.startswith(b"PK") else _decompress(name, data, budget, depth)
    except VigenteError:
        raise
    except Exception as error:  # each decompressor has exceptions of its own
        message = say("{name} is damaged or needs a password: {cause}", name=name, cause=str(error)[:120])
        raise refusal("file", message, hint=say("download it again")) from None


def _decompress(name: str, data: bytes, budget: Budget, depth: int) -> list[Member]:
    import bz2
    import gzip

    stream = io.BytesIO(data)
    with bz2.BZ2File(stream) if data.startswith(b"BZh") else gzip.GzipFile(fileobj=stream) as packed:
        return members_of_bytes(name, packed.read(limits.SERIES_FILE_BYTES.most + 1), budget, depth + 1)


def _unzip(name: str, data: bytes, budget: Budget, depth: int) -> list[Member]:
    import zipfile

    budget.spend(limits.ARCHIVE_MEMBERS, data.count(b"PK\x01\x02"), name)
    members = []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
        declared = sum(entry.file_size for entry in entries)
        check(limits.UNPACKED_BYTES, declared, name)
        if _WORKBOOK_PARTS & set(archive.namelist()):
            budget.spend(limits.UNPACKED_BYTES, declared, name)
            return [Member(name, data, True)]
        for entry in entries:
            parts = PurePosixPath(entry.filename).parts
            if entry.is_dir() or any(part.startswith(_CLUTTER) and part != ".." for part in parts):
                continue
            inner = f"{name}/{entry.filename}"
            check(limits.SERIES_FILE_BYTES, entry.file_size, inner)
            # zipfile cannot bound what the other methods unpack to.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise refusal("file", say("{name} is packed in an unusual way: unpack it first", name=inner))
            with archive.open(entry) as packed:
                members += members_of_bytes(inner, packed.read(entry.file_size + 1), budget, depth + 1)
    return members
