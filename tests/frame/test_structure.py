"""The index of bars, against a look at every bar."""

import random

import pytest

from brbdetail.frame.structure import Bar, Structure


@pytest.mark.parametrize("seed", range(3))
def test_every_bar_near_a_box_is_found_in_the_order_given(seed):
    """Columns of any height, so that a tall one starts far below the short ones beside it."""
    rng = random.Random(seed)
    bars = []
    for _ in range(400):
        x, y, z = rng.randrange(6) * 2000.0, rng.randrange(3) * 2000.0, rng.randrange(40) * 500.0
        ends = [(x, y, z), (x, y, z + rng.choice([500, 500, 4000, 20_000]))]
        rng.shuffle(ends)
        bars.append(Bar(*ends, lambda: None))
    index = Structure(bars).upright

    def meets(bar, a, b, axis, margin):
        own, box = sorted(end[axis] for end in bar[:2]), sorted((a[axis], b[axis]))
        return own[0] <= box[1] + margin and own[1] >= box[0] - margin

    for _ in range(200):
        a, b = ((rng.randrange(6) * 2e3, rng.randrange(3) * 2e3, rng.randrange(-4, 90) * 500.0) for _ in "ab")
        height = rng.choice([0, 500])
        expected = [
            bar for bar in bars if all(meets(bar, a, b, *limit) for limit in enumerate((100, 100, height)))
        ]
        assert index.near(a, b, 100, height) == expected
