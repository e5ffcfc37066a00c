"""Our Cholesky and eigenvalue routines, against LAPACK's dense ones."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, sparse

from thinwall.solvers.cholesky import Cholesky, NotPositiveDefiniteError
from thinwall.solvers.clusters import eigenpairs_above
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


def by_lanczos(factor, matrix, count):
    values, modes, converged = eigenpairs_above(factor, matrix, count, 120, 0.0)
    assert converged
    return values, modes


EIGENSOLVERS = pytest.mark.parametrize("solver", [largest_eigenpairs, by_lanczos])


@EIGENSOLVERS
@pytest.mark.parametrize("unit", [1e-20, 1, 1e20])
@pytest.mark.parametrize("size, count", [(40, 7), (40, 2), (4, 7)])
def test_every_copy_of_a_repeated_eigenvalue_is_found_in_any_unit(solver, unit, size, count):
    stiffness, mass = (sparse.block_diag([definite(s, size)] * 3, format="csr") for s in (1, 2))
    factor = Cholesky(stiffness, np.array([0, size + 1, 3 * size]))
    values, modes = solver(factor, unit * mass, count)
    dense = linalg.eigvalsh(mass.toarray(), stiffness.toarray())[::-1][:count]
    assert values / unit == approx(dense, rel=1e-10)
    assert modes @ stiffness @ modes.T == approx(np.eye(count), abs=1e-6)


@EIGENSOLVERS
@pytest.mark.parametrize("masses", [0, 2])
def test_unknowns_without_mass_give_no_modes(solver, masses):
    stiffness, mass = definite(3), sparse.diags_array(1.0 * (np.arange(90) < masses))
    values, _ = solver(Cholesky(stiffness, np.array([0, 90])), mass, 5)
    assert values == approx(linalg.eigvalsh(mass.toarray(), stiffness.toarray())[::-1][:masses])
