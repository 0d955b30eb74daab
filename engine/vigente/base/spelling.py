"""Text as people save and type it."""

import codecs
import re
import unicodedata
from functools import lru_cache

from vigente.base.problems import Source

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_PLAIN = (
    dict.fromkeys((0xA0, *range(0x2002, 0x200B), 0x202F), " ")
    | dict.fromkeys(map(ord, "\u2010\u2011"), "-")
    | dict.fromkeys(map(ord, "\ufeff\u200b\u00ad"))
)
_ODD = re.compile(f"[{''.join(map(chr, _PLAIN))}]")


@lru_cache(maxsize=4096)
def folded(word: str) -> str:
    """The form in which members are compared: no case, accents or spaces."""
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter) and not letter.isspace())


def source_of(name: str, content: bytes | str) -> Source:
    """A rule file or a case, with plain line ends and spaces."""
    text = content if isinstance(content, str) else _decoded(content)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return Source(name, _ODD.sub(lambda odd: odd[0].translate(_PLAIN), unicodedata.normalize("NFC", text)))


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
