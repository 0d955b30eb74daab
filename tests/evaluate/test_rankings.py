from helpers import norm, rules_of

RULES = """
article 1
  list sides = high, low
  list counts = 1, 2
  input load: kWh
    series of amounts "load"
  table sign[sides]: number
    | high | low |
    | 1    | -1  |
  table size[counts]: number
    | 1 | 2 |
    | 2 | 3 |
  rule peak[s in sides, n in counts, weight in counts]: kWh
    = sum(load * size[weight] for each hour among top size[n] by sign[s] * load)
  calculation peaks
    show peak[s, n, weight] for s in sides for n in counts for weight in counts
"""


def test_a_ranking_is_shared_only_where_its_size_and_order_are_the_same():
    load = {"start": "2025-01-01T00:00+01:00", "minutes": 60, "unit": "kWh", "values": list(range(1, 25))}
    result = rules_of(norm(RULES)).run({"calculate": "peaks", "date": "2025-01-01", "inputs": {"load": load}})
    tops = [24 + 23, 24 + 23 + 22, 1 + 2, 1 + 2 + 3]
    assert [value.value for value in result.values] == [top * weight for top in tops for weight in (2, 3)]
