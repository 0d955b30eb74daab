"""Installs the wheel, the sdist and the git repository in a clean environment, and uses each outside the checkout.

It runs in an ASCII locale and with a cache that cannot be written.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# The expected figures are those of a real invoice of January 2022.
CASE = {
    "calculate": "factura_acceso",
    "inputs": {
        "peaje": "2.0TD",
        "zona": "peninsula",
        "lectura_inicial": "2021-12-31",
        "lectura_final": "2022-01-31",
        "potencia_contratada": {"P1": "4.6 kW", "P2": "4.6 kW"},
        "consumo_periodo": {"P1": "25.09 kWh", "P2": "23.51 kWh", "P3": "85.18 kWh"},
    },
    "expect": {"peaje_potencia": "9.35 EUR", "cargo_energia": "2.48 EUR"},
}


class Installation:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        venv.create(folder / "venv", with_pip=True)
        self.scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        (folder / "case.json").write_text(json.dumps(CASE), encoding="utf-8")
        shutil.copytree(ROOT / "examples", folder / "examples")
        self.environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {
            "LC_ALL": "C",
            "PYTHONCOERCECLOCALE": "0",
            "PYTHONUTF8": "0",
            "VIGENTE_CACHE": str(folder / "case.json" / "cache"),
        }

    def pip(self, *words: str) -> None:
        command = [str(self.scripts / "python"), "-m", "pip", "--quiet", "--disable-pip-version-check", *words]
        subprocess.run(command, check=True)

    def expect(self, command: str, words: str, status: int = 0) -> None:
        arguments = [str(self.scripts / "vigente"), *command.split()]
        run = subprocess.run(arguments, cwd=self.folder, env=self.environment, capture_output=True, timeout=300)
        said = (run.stdout + run.stderr).decode()
        if run.returncode != status or words not in said:
            sys.exit(f"vigente {command}: wanted {words!r} and status {status}, got {run.returncode}:\n{said}")

    def use_commands(self) -> None:
        self.expect("run case.json", "coinciden con la normativa")
        self.expect("run examples/demo/factura.yaml --format html", "<html")
        self.expect("diff rd-148-2021 --from 2021-09-15 --to 2021-09-16 --format html", "RDL 17/2021")
        self.expect("batch factura_pvpc examples/batch/supplies.csv --out bills.csv", "")

    def use_workbench(self) -> None:
        arguments = [str(self.scripts / "vigente"), "serve", "--port", "0", "--with", "mine"]
        self.expect("init mine", "")
        with subprocess.Popen(arguments, cwd=self.folder, env=self.environment, stdout=subprocess.PIPE) as server:
            try:
                announced = re.search(rb"http://127\.0\.0\.1:\d+", server.stdout.readline() if server.stdout else b"")
                if not announced:
                    sys.exit("the workbench did not start")
                address = announced[0].decode()
                page = fetch(address)
                for path in re.findall(r'(?:src|href)="(/static/[^"]+)"', page) or sys.exit("the page has no styles"):
                    fetch(address + path)
                if json.loads(fetch(f"{address}/api/run", json.dumps(CASE).encode()))["differences"]:
                    sys.exit("the workbench gives another bill")
            finally:
                server.terminate()
        shutil.rmtree(self.folder / "mine")


def fetch(address: str, body: bytes | None = None) -> str:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    request = urllib.request.Request(address, body, {"Content-Type": "application/json"})
    with direct.open(request, timeout=120) as answer:
        return str(answer.read().decode(errors="replace"))


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        dist = Path(scratch, "dist")
        subprocess.run([sys.executable, "-m", "build", "--quiet", "--outdir", str(dist), str(ROOT)], check=True)
        (wheel,), (sdist,) = dist.glob("*.whl"), dist.glob("*.tar.gz")
        installation = Installation(Path(scratch))
        installation.pip("install", str(wheel))
        installation.expect("serve", 'pip install ".[web]"', 2)
        installation.expect("lsp", 'pip install ".[lsp]"', 2)
        installation.use_commands()
        installation.pip("install", f"{wheel}[web]")
        installation.use_workbench()
        print("wheel: works")
        sources = {"sdist": str(sdist)} | ({"git": f"git+{ROOT.as_uri()}"} if (ROOT / ".git").exists() else {})
        for name, source in sources.items():
            installation.pip("uninstall", "--yes", "vigente")
            installation.pip("install", source)
            installation.use_commands()
            installation.use_workbench()
            print(f"{name}: works")


if __name__ == "__main__":
    main()
