"""The language server as an editor meets it: a process of its own, over standard input and output."""

import json
import os
import subprocess
import sys
from itertools import count
from queue import Queue
from threading import Thread

import pytest

from editing_samples import BASE, ORDER, order
from helpers import MANIFEST
from vigente.base.resources import PACKAGE

pytest.importorskip("pygls")
# Two emoji take four UTF-16 units; the combining accent and the zero-width space vanish when the text is read.
ODD = '"😀😀 an\u0303o\u200b"'
DRAFT = order(f"article 1\n  set base.cuota = 7 €/año\n  rule x: €/año {ODD} = base.cuota + cuotta\n")


class Client:
    def __init__(self, folder, locale="en", encoding="utf-16"):
        environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent), "LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
        command = [sys.executable, "-m", "vigente", "lsp"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.received, self.ids, self.uri = Queue(), count(), (folder / "borrador ñ.norm").as_uri()
        Thread(target=self.listen, daemon=True).start()
        capabilities = {"general": {"positionEncodings": [encoding]}}
        self.capabilities = self.ask("initialize", capabilities=capabilities, locale=locale)["capabilities"]

    def listen(self):
        length = 0
        while line := self.process.stdout.readline():
            if line.startswith(b"Content-Length:"):
                length = int(line.split(b":")[1])
            elif not line.strip():
                self.received.put(json.loads(self.process.stdout.read(length)))

    def send(self, method, params, **id):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **id}, ensure_ascii=False).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def wait_for(self, fits):
        while not fits(message := self.received.get(timeout=60)):
            pass
        return message

    def ask(self, method, **params):
        id = next(self.ids)
        self.send(method, params or None, id=id)
        return self.wait_for(lambda message: message.get("id") == id)["result"]

    def about(self, request, **params):
        return self.ask(f"textDocument/{request}", textDocument={"uri": self.uri}, **params)

    def tell(self, event, document, **params):
        """Gives the problems that follow."""
        self.send(f"textDocument/{event}", {"textDocument": {"uri": self.uri, **document}, **params})
        return self.wait_for(lambda message: message.get("params", {}).get("uri") == self.uri)["params"]["diagnostics"]

    def open(self, text):
        return self.tell("didOpen", {"languageId": "norm", "version": 1, "text": text})

    def change(self, text):
        return self.tell("didChange", {"version": 2}, contentChanges=[{"text": text}])


@pytest.fixture
def start(tmp_path):
    clients = []

    def started(with_rules=True, **options):
        folder = tmp_path / "normas de España"
        folder.mkdir()
        files = {"ruleset.yaml": MANIFEST, "base.norm": BASE, "2026.norm": ORDER} if with_rules else {}
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        clients.append(Client(folder, **options))
        return clients[-1]

    yield started
    for client in clients:
        client.process.kill()
        client.process.wait()


def place(text, word, codec="utf-16-le", size=2):
    """The range of the last occurrence."""
    lines = text[: text.rindex(word)].split("\n")
    start, end = (len(part.encode(codec)) // size for part in (lines[-1], lines[-1] + word))
    return {"start": {"line": len(lines) - 1, "character": start}, "end": {"line": len(lines) - 1, "character": end}}


def test_a_whole_edit(start):
    client, text = start(), DRAFT.replace("\n", "\r\n")
    (problem,) = client.open(text)
    assert (problem["code"], problem["range"]) == ("unknown-name", place(text, "cuotta"))

    name = place(text, "base.cuota")
    hover = client.about("hover", position=name["start"])
    assert hover["range"] == name
    assert hover["contents"]["kind"] == "plaintext"
    assert all(words in hover["contents"]["value"] for words in ("cuota = 7 €/year", "base, art. 1", "Cuota"))
    target = client.about("definition", position=name["end"])
    assert target["uri"] == client.uri.rpartition("/")[0] + "/base.norm"
    assert target["range"]["start"] == place(BASE, "cuota: €")["start"]

    typed = place(text, "base.cuo")
    (item,) = client.about("completion", position=typed["end"])["items"]
    assert item["textEdit"] == {"range": typed, "newText": "base.cuota"}

    text = text.replace(" + cuotta", "").replace("  set base.cuota = 7", "     set base.cuota = 70")
    (warning,) = client.change(text)
    assert (warning["severity"], warning["range"]) == (2, place(text, "70 €/año"))
    (edit,) = client.about("formatting", options={"tabSize": 2, "insertSpaces": True})
    assert "\r\n  set base.cuota = 70 €/año\r\n" in edit["newText"]
    assert edit["range"]["end"] == {"line": text.count("\n"), "character": 0}

    assert client.change(text + "  rule y: € = (")[0]["code"] == "syntax"
    assert client.about("formatting", options={"tabSize": 2, "insertSpaces": True}) is None
    assert client.about("hover", position={"line": 999, "character": 999}) is None
    assert client.tell("didClose", {}) == []
    client.ask("shutdown")
    client.send("exit", None)
    assert client.process.wait(timeout=60) == 0


def test_the_editors_language_and_encoding_are_used(start):
    client = start(locale="es-ES", encoding="utf-8")
    (problem,) = client.open(DRAFT)
    assert client.capabilities["positionEncoding"] == "utf-8"
    assert problem["range"] == place(DRAFT, "cuotta", "utf-8", 1)
    assert "desconocido" in problem["message"]


def test_a_loose_file_is_a_draft_over_the_built_in_rules(start):
    client = start(with_rules=False)
    text = order("article 1\n  set pvpc.FBS = 9 €/año\n", uses="{pvpc: rd-216-2014}", applies_from="2026-12-01")
    (problem,) = client.open(text)
    assert (problem["code"], problem["range"]) == ("conflict", place(text, "set pvpc.FBS = 9 €/año"))
    target = client.about("definition", position=place(text, "FBS")["start"])
    assert target["uri"].startswith(PACKAGE.parent.parent.as_uri() + "/rules/")
