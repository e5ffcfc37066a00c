"""Our Cholesky and Lanczos routines, against LAPACK's dense ones."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, sparse

from thinwall.solvers.cholesky import Cholesky, NotPositiveDefiniteError
from thinwall.solvers.eigen import largest_eigenpairs


def definite(seed, size=90):
    root = sparse.random_array((size, size), density=0.03, rng=seed)
    return sparse.csr_array(root @ root.T + sparse.eye_array(size))


@pytest.mark.parametrize("seed", range(4))
def test_cholesky_solves_with_any_blocks(seed):
    random, matrix = np.random.default_rng(seed), definite(seed)
    bounds, load = np.unique([0, *random.integers(0, 90, 25), 90]), random.normal(size=90)
    assert Cholesky(matrix, bounds).solve(load) == approx(linalg.solve(matrix.toarray(), load))


def test_cholesky_refuses_an_indefinite_matrix():
    with pytest.raises(NotPositiveDefiniteError):
        Cholesky(sparse.csr_array([[1.0, 2.0], [2.0, 1.0]]), np.array([0, 1, 2]))


def test_lanczos_finds_every_copy_of_a_repeated_eigenvalue():
    stiffness, mass = (sparse.block_diag([definite(s, 40)] * 3, format="csr") for s in (1, 2))
    factor = Cholesky(stiffness, np.array([0, 50, 120]))
    values, _, converged = largest_eigenpairs(factor, mass, 7, 120)
    assert converged
    assert values == approx(linalg.eigvalsh(mass.toarray(), stiffness.toarray())[::-1][:7])
