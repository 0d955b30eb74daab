"""Addresses within the workbench."""

from urllib.parse import quote, urlencode


def query(**fields: object) -> str:
    """Empty fields are left out. `from_` stands for `from`."""
    return urlencode({name.rstrip("_"): value for name, value in fields.items() if value}, doseq=True)


def to(path: str, fragment: str = "", /, **fields: object) -> str:
    given = query(**fields)
    return path + (f"?{given}" if given else "") + (f"#{quote(fragment)}" if fragment else "")


def anchor(provision: str) -> str:
    return "p-" + provision.replace(" ", "-")


def norm(norm_id: str, provision: str = "", /, **fields: object) -> str:
    return to(f"/norms/{quote(norm_id)}", provision and anchor(provision), **fields)


def name(key: str, /, **fields: object) -> str:
    norm_id, _, word = key.partition(":")
    return to(f"/norms/{quote(norm_id)}/{quote(word)}", **fields)
