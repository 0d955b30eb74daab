from fractions import Fraction

import pytest

from vigente.core.intervals import square_root
from vigente.core.operations import OPERATIONS, REDUCERS


@pytest.mark.parametrize("name", ["min", "max"])
def test_the_extreme_of_two_equal_roots_is_that_root(name):
    roots = [square_root(Fraction(8), 30), 2 * square_root(Fraction(2), 30)]
    for found in (OPERATIONS[name](*roots), REDUCERS[name](roots)):
        assert OPERATIONS["round"](found, Fraction("0.000001")) == Fraction("2.828427")
