"""Checked rule sets, kept by the hash of their texts and of the code that checked them."""

import gc
import os
import pickle
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from vigente.base.resources import PACKAGE, data_folder
from vigente.core.checked import Checked, RuleTexts

MOST_KEPT = 40
_STAGES = ("base", "syntax", "law", "core", "checking")


def checked_rules(texts: RuleTexts, with_examples: bool = False) -> Checked:
    """Examples are kept apart, so that a run does not load them."""
    key = fingerprint(texts)
    folder = cache_folder()
    paths = {False: folder / f"{key}.rules", True: folder / f"{key}.examples"}
    checked = _read(paths[with_examples])
    if checked is None:
        from vigente.checking.driver import check_rules

        checked = check_rules(texts)
        # A cache that cannot be written costs time and nothing else.
        with suppress(OSError, RecursionError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            _write(paths[False], checked._replace(examples=()))
            _write(paths[True], checked)
            _prune(folder)
    return checked


def cache_folder() -> Path:
    if chosen := os.environ.get("VIGENTE_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("vigente", appauthor=False)


def fingerprint(texts: RuleTexts) -> str:
    digest = sha256(_code_fingerprint())
    for source in (texts.manifest, *texts.extensions, *texts.norms, *(source for _, source in texts.translations)):
        digest.update(
            f"{len(source.name)} {len(source.text)} {source.name}{source.text}".encode(errors="backslashreplace")
        )
    return digest.hexdigest()


@cache
def _code_fingerprint() -> bytes:
    digest = sha256(sys.version.encode())
    for folder in (*(PACKAGE / stage for stage in _STAGES), data_folder("grammar"), data_folder("schemas")):
        for path in sorted(folder.glob("*.*")):
            digest.update(path.read_bytes() if path.is_file() else b"")
    return digest.digest()


def _seal(path: Path, content: bytes) -> bytes:
    return sha256(path.name.encode() + content).digest()


def _read(path: Path) -> Checked | None:
    collecting = gc.isenabled()
    gc.disable()  # Nothing that is being loaded is garbage, and looking for it doubles the time.
    try:
        # Unpickling runs code, so only the user's own files are read.
        if hasattr(os, "getuid") and path.stat().st_uid != os.getuid():
            return None
        stored = path.read_bytes()
        seal, content = stored[:32], stored[32:]
        checked = pickle.loads(content) if seal == _seal(path, content) else None
        return checked if isinstance(checked, Checked) else None
    except Exception:  # Whatever is wrong with it, it is rebuilt.
        return None
    finally:
        if collecting:
            gc.enable()


def _write(path: Path, checked: Checked) -> None:
    from vigente.loading.saving import write_atomically

    content = pickle.dumps(checked, pickle.HIGHEST_PROTOCOL)
    write_atomically(path, _seal(path, content) + content)


def _prune(folder: Path) -> None:
    ours = [path for path in folder.iterdir() if path.suffix in (".rules", ".examples") and len(path.stem) == 64]
    for path in sorted(ours, key=lambda path: path.stat().st_mtime)[:-MOST_KEPT]:
        path.unlink()
