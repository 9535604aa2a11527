"""What annotation must keep off, against a search of every shape."""

import math
import random

import numpy as np
import pytest
import shapely

from brbdetail.drawings.annotation.clearance import Extent
from brbdetail.drawings.annotation.obstacles import InkMap, Obstacles
from brbdetail.drawings.model.primitives import corners_of

pytestmark = pytest.mark.parametrize("seed", range(10))


def point_near(draw, x, y, reach):
    """On a coarse grid, so that things often just touch."""
    return float(x + draw.randint(-reach, reach)), float(y + draw.randint(-reach, reach))


def some_box(draw):
    x, y = point_near(draw, 0, 0, 60)
    return x, y, x + draw.randint(1, 12), y + draw.randint(1, 12)


def some_line(draw, count):
    x, y = point_near(draw, 0, 0, 60)
    return list(dict.fromkeys([(x + 16, y), *(point_near(draw, x, y, 15) for _ in range(count - 1))]))


@pytest.fixture
def scene(seed):
    """Lines, rectangles, sloping areas and an area with an island: as obstacles, and as (shape, cost)."""
    draw, obstacles, shapes = random.Random(seed), Obstacles(), []
    for cost in range(1, 7):
        line, corners = some_line(draw, draw.randint(2, 4)), corners_of(some_box(draw))
        hull = shapely.MultiPoint(some_line(draw, 6)).convex_hull
        obstacles.add_line(line, cost)
        obstacles.add_area([corners], 10 * cost)
        obstacles.add(hull, 0)
        shapes += [(shapely.LineString(line), cost), (shapely.Polygon(corners), 10 * cost), (hull, 0)]
    outer, island = corners_of((20.0, 20.0, 70.0, 70.0)), corners_of((35.0, 35.0, 60.0, 60.0))
    obstacles.add_area([outer, island], 100)
    return draw, obstacles, [*shapes, (shapely.Polygon(outer, [island]), 100)]


def test_a_place_is_free_if_it_touches_nothing(scene):
    draw, obstacles, shapes = scene
    boxes = [some_box(draw) for _ in range(200)]
    free = [not any(shapely.box(*box).intersects(shape) for shape, _ in shapes) for box in boxes]
    assert 20 < sum(free) < 180
    assert obstacles.free(shapely.box(*np.transpose(boxes))).tolist() == free
    late = shapely.box(*boxes[free.index(True)])
    obstacles.add(late, 1)
    assert not obstacles.free([late])[0]
    obstacles.remove(late)
    assert obstacles.free([late])[0]


def test_the_map_of_the_ink_rules_out_most_places_that_touch_an_edge_and_no_others(scene):
    draw, obstacles, shapes = scene
    corners = [point_near(draw, 0, 0, 90) for _ in range(300)]
    boxes = np.array(
        [(x + 0.3, y - 0.2, x + draw.uniform(0.5, 30), y + draw.uniform(6, 12)) for x, y in corners]
    )
    edges = shapely.GeometryCollection([shape.boundary if shape.area else shape for shape, _ in shapes])
    touching = shapely.intersects(edges, shapely.box(*boxes.T))
    ruled_out = InkMap(obstacles.shapes).rules_out(boxes)
    assert not (ruled_out & ~touching).any() and ruled_out.sum() > touching.sum() / 2


def test_a_leader_pays_once_for_each_thing_that_it_meets(scene):
    draw, obstacles, shapes = scene
    for _ in range(200):
        leader = some_line(draw, 2)
        owed = sum(cost for shape, cost in shapes if shapely.LineString(leader).intersects(shape))
        assert obstacles.crossing_costs([leader]) == [owed]


def test_a_dimension_clears_all_that_lies_across_its_span(seed):
    draw, extent = random.Random(seed), Extent()
    lines = [some_line(draw, 4) for _ in range(12)]
    for line in lines:
        extent.add_line(line)
    for _ in range(30):
        angle, span = draw.uniform(0, math.tau), some_line(draw, 2)
        c, s = math.cos(angle), math.sin(angle)
        along, out = np.array([(-s, c), (c, s)]) @ np.transpose(span)
        strip = shapely.box(along.min() - 1, out.max(), along.max() + 1, 1e3)
        turned = shapely.MultiLineString([np.array(line) @ [(-s, c), (c, s)] for line in lines])
        across = strip.intersection(turned)
        furthest = out.max() if across.is_empty else across.bounds[3]
        assert extent.reach((c, s), span) == pytest.approx(furthest)
