import httpx
import pytest

from helpers import MANIFEST, norm
from vigente.web.workspace import Workspace
from web.serving import serving

BASE = """
article 1
  list bands = peak, valley
  input used[bands]: kWh "Energy used"
  input day: date "Day"
  input meter: kWh "Meter"
    series of amounts "consumption"
  input factor: number "Factor"
    default 1
  parameter price[bands]: €/kWh "Price"
  line energy[b in bands]: € "Energy" = used[b] × price[b] × factor
  line metered: € "Metered"
    when given(meter)
    = meter × 1 €/kWh
  calculation bill "Bill"
    on day
    round lines to 0.01 €
    add energy
    add metered
  example "A day of 2030"
    calculate bill
    given day = 2030-05-01
    given used = {peak: 10 kWh, valley: 20 kWh}
    expect subtotal = 4 €
"""
PRICES = """
article 1
  set base.price: €/kWh
    | peak | valley |
    | 0.20 | 0.10   |
"""


@pytest.fixture
def rules(tmp_path):
    folder = tmp_path / "rules"
    folder.mkdir()
    year = {"published": "2029-12-20", "applies_from": "2030-01-01", "applies_until": "2030-12-31"}
    texts = {"ruleset.yaml": MANIFEST, "base.norm": norm(BASE), "prices.norm": norm(PRICES, "prices-2030", **year)}
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture
def mine(tmp_path):
    folder = tmp_path / "mine"
    folder.mkdir()
    return folder


@pytest.fixture
def client(rules, mine):
    """A workbench over a small rule set, with `mine` as the user's folder."""
    with serving(Workspace(rules, [mine])) as address, httpx.Client(base_url=address, trust_env=False) as client:
        yield client


@pytest.fixture(scope="module")
def built_in(tmp_path_factory):
    with (
        serving(Workspace(None, [tmp_path_factory.mktemp("mine")])) as address,
        httpx.Client(base_url=address, trust_env=False, timeout=120) as client,
    ):
        yield client


@pytest.fixture
def next_year():
    """Gives the text of the small rule set's prices for 2031."""

    def text(peak="0.25", id="prices-2031"):
        year = {"published": "2030-12-20", "applies_from": "2031-01-01", "applies_until": "2031-12-31"}
        return norm(PRICES.replace("0.20", peak), id, **year)

    return text
