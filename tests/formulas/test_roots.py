import math

import pytest

from brbdetail.formulas.roots import find_root


@pytest.mark.parametrize(
    "f", [lambda x: x**9 - 0.3**9, lambda x: math.copysign(1, x - 0.3), lambda x: (x - 0.3) ** 3]
)
def test_root_finder_copes_with_flat_and_broken_functions(f):
    assert find_root(f, 0, f(0), 10, f(10)) == pytest.approx(0.3, rel=1e-7)
