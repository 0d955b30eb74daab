"""Text as people and their programs save it: encodings, accents and letter case."""

import codecs
import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "mac_roman", "cp850")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x1a]")
DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))


def decode(data: bytes) -> str | None:
    """The text, with plain line ends and no invisible marks; None when the bytes are not text."""
    try:
        text = _decode(data)
    except UnicodeError:
        return None
    text = text.rstrip("\0")
    return (
        None
        if text.count("\0") * 100 > len(text)
        else _INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n")
    )


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:400]
    if head.count(0) * 3 > len(head):
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    with suppress(UnicodeError):
        return data.decode("utf-8")
    # These code pages agree on digits, so the choice can only affect whether a header is recognised.
    data = data.removeprefix(codecs.BOM_UTF8)
    encoding = max(_LEGACY, key=lambda name: len(re.findall("[áéíóúñÑ€]", data[:4000].decode(name, "replace"))))
    return data.decode(encoding, "replace")


@lru_cache(maxsize=1024)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: `Método_obtención` gives `metodo obtencion`."""
    with suppress(UnicodeError):
        text = text.encode("cp1252").decode("utf-8")  # UTF-8 that a spreadsheet opened as Windows-1252
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[a-z0-9]+", plain.lower().replace("€", " eur ")))


def squeeze(text: str) -> str:
    return fold(text).replace(" ", "")


def quoted(value: str) -> str:
    """A cell as a message shows it."""
    value = " ".join(value.split())
    return f'"{value[:60]}…"' if len(value) > 60 else f'"{value}"'
