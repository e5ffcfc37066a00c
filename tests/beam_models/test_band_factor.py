"""The factor of a band, against NumPy's of the same matrix held dense."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from beam_models.higher_order.band_factor import BandFactor, lower_band


@pytest.mark.parametrize("size, width", [(12, 4), (13, 4), (15, 4), (5, 5), (3, 1)])
def test_products_and_solutions(size, width):
    random = np.random.default_rng(0)
    L = np.triu(np.tril(random.normal(size=(size, size))), 1 - width) + 5 * np.eye(size)
    factor = BandFactor(lower_band(sparse.csr_array(L @ L.T), width))
    rows = random.normal(size=(3, size))
    assert factor.root_times(rows[0]) == approx(L.T @ rows[0])
    assert factor.root_times_rows(rows) == approx(rows @ L)
    assert factor.forward_rows(rows) == approx(np.linalg.solve(L, rows.T).T)
    assert factor.backward(rows[0]) == approx(np.linalg.solve(L.T, rows[0]))
