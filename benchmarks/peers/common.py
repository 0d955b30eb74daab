"""Each peer runs in the peers' own environment: arrays in from one file, totals and seconds out to another."""

import json
import sys
import time
from pathlib import Path

import numpy as np


def _floats(value):
    if isinstance(value, list):
        return [_floats(part) for part in value]
    try:
        return float(value)
    except ValueError:
        return value


_TEXT = (Path(__file__).parent.parent / "prices.json").read_text(encoding="utf-8")
PRICES = {name: _floats(value) for name, value in json.loads(_TEXT).items()}


def given():
    return dict(np.load(sys.argv[1]))


def report(work):
    seconds = []
    for _ in range(int(sys.argv[3])):
        start = time.perf_counter()
        totals = work()
        seconds.append(time.perf_counter() - start)
    np.savez(sys.argv[2], cents=np.round(np.asarray(totals, float) * 100).astype(np.int64), seconds=seconds)
