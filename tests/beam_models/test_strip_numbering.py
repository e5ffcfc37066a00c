"""The strips' nodes on any graph of walls. The expected values are invariants of the graph."""

import numpy as np
import pytest

from beam_models.higher_order.numbering import strip_nodes

DEGREE = 4
GRAPHS = {
    "a channel with a reversed web": [(0, 1), (2, 1), (2, 3)],
    "an I": [(0, 1), (1, 2), (1, 4), (3, 4), (4, 5)],
    "a box": [(0, 1), (1, 2), (2, 3), (3, 0)],
    "a box with a reversed wall": [(0, 1), (1, 2), (2, 3), (0, 3)],
    "two cells and overhangs": [
        (1, 2),
        (2, 3),
        (3, 7),
        (7, 6),
        (6, 5),
        (5, 1),
        (6, 2),
        (0, 1),
        (3, 4),
    ],
}


@pytest.mark.parametrize("walls", GRAPHS.values(), ids=list(GRAPHS))
def test_walls_share_the_nodes_at_their_joints_and_no_others(walls):
    ends, counts = np.array(walls), 1 + np.arange(len(walls)) % 3
    nodes = strip_nodes(ends, counts.tolist(), DEGREE)
    by_wall = np.split(nodes, np.cumsum(counts)[:-1])
    for strips in by_wall:
        assert np.array_equal(strips[:-1, -1], strips[1:, 0])
    at_ends = np.array([(strips[0, 0], strips[-1, -1]) for strips in by_wall]).ravel()
    assert np.array_equal(at_ends[:, None] == at_ends, ends.ravel()[:, None] == ends.ravel())
    joints, between = ends.max() + 1, np.sum(counts * DEGREE - 1)
    assert np.array_equal(np.unique(nodes), np.arange(joints + between))


def test_a_chain_of_walls_in_any_order_has_the_band_of_one_strip():
    nodes = strip_nodes(np.array([(2, 1), (3, 4), (0, 1), (2, 3)]), [2, 3, 1, 2], DEGREE)
    assert np.ptp(nodes, axis=1).max() == DEGREE
