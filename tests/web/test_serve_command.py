import os
import re
import subprocess
import sys

import httpx

from vigente.base.resources import PACKAGE
from vigente.cli import main
from vigente.web.server import listen


def test_serve_says_where_it_listens_and_where_it_saves(rules):
    command = [sys.executable, "-m", "vigente", "serve", "--port", "0", "--rules", str(rules), "--lang", "en"]
    environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=environment) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            assert str(rules) in server.stdout.readline()
            assert httpx.get(f"{address}/api/check", trust_env=False, timeout=60).json() == {"problems": []}
        finally:
            server.terminate()


def test_a_port_in_use_is_named(rules, capsys):
    with listen(0) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port), "--rules", str(rules)]) == 2
    assert f"cannot listen on port {port}" in capsys.readouterr().err
