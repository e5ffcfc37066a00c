"""Our Cholesky and eigenvalue routines, against LAPACK's dense ones."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, sparse

from thinwall.solvers.cholesky import Cholesky, NotPositiveDefiniteError
from thinwall.solvers.clusters import lowest_eigenpairs
from thinwall.solvers.condensation import factorised
from thinwall.solvers.pencil import Pencil, Shift
from thinwall.solvers.sums import Layout, LowRank, MatrixSum, Stored, assembled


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


@pytest.mark.parametrize("seed", range(4))
def test_cholesky_counts_negative_eigenvalues_and_solves_for_several_loads(seed):
    random, matrix = np.random.default_rng(seed), definite(seed) - 1.3 * sparse.eye_array(90)
    bounds, loads = np.unique([0, *random.integers(0, 90, 6), 90]), random.normal(size=(90, 3))
    negatives = np.sum(linalg.eigvalsh(matrix.toarray()) < 0)
    factor = Cholesky(sparse.csr_array(matrix), bounds, negatives)
    assert factor.negatives == negatives > 10
    assert factor.solve(loads) == approx(linalg.solve(matrix.toarray(), loads))
    with pytest.raises(NotPositiveDefiniteError):
        Cholesky(sparse.csr_array(matrix), bounds, negatives - 1)


def chain(random, shift, *, low_rank):
    """Twelve elements of three kinds, with held, tied and coupled unknowns; also as dense."""
    unknowns = 5 * np.arange(12)[:, None] + [0, 1, 5, 6, 2, 3, 4]
    roots, kinds = random.normal(size=(3, 7, 9)), random.integers(0, 3, 12)
    matrices = roots @ roots.mT - shift * np.eye(7)
    dense = np.zeros((62, 62))
    for own, kind in zip(unknowns, kinds, strict=True):
        dense[np.ix_(own, own)] += matrices[kind]
    matrix = MatrixSum.of(Layout(unknowns, 62, slice(4, None)), Stored(matrices, kinds))

    spring = sparse.csr_array(([1.0, -1.0], ([0, 0], [13, 45])), shape=(1, 62))
    matrix, dense = matrix + spring.T @ spring, dense + (spring.T @ spring).toarray()
    if low_rank:
        rows, weights = sparse.random_array((4, 62), density=0.2, rng=random), [3, -0.1, 0, 2]
        matrix += LowRank(sparse.csr_array(rows), np.array(weights))
        dense += rows.T @ np.diag(weights) @ rows

    basis = np.delete(np.eye(62), [0, 1, 23, 30, 38], axis=1)  # of which 30 and 38 are tied
    basis[30, [3, 50]], basis[38, 20] = [0.5, -2], 1
    return replace(matrix, basis=sparse.csr_array(basis)), basis.T @ dense @ basis


@pytest.mark.parametrize("low_rank", [False, True])
@pytest.mark.parametrize("shift", [0, 4])
@pytest.mark.parametrize("seed", range(3))
def test_a_sum_of_elements_acts_as_its_dense_matrix(seed, shift, low_rank):
    random = np.random.default_rng(seed)
    matrix, dense = chain(random, shift, low_rank=low_rank)
    bounds, loads = np.unique([0, *random.integers(0, 57, 9), 57]), random.normal(size=(57, 2))
    assert assembled(matrix).toarray() == approx(dense)
    assert (matrix + -3 * matrix) @ loads == approx(-2 * dense @ loads)
    factor = factorised(matrix, bounds, np.inf)
    assert factor.negatives == np.sum(linalg.eigvalsh(dense) < 0)
    assert factor.solve(loads) == approx(linalg.solve(dense, loads))
    assert factor.solve(loads[:, 0]) == approx(linalg.solve(dense, loads[:, 0]))


def pencil(stiffness, matrix):
    bounds = np.array([0, stiffness.shape[0] // 3 + 1, stiffness.shape[0]])

    def shifted(value, most):
        try:
            factor = factorised(stiffness - value * matrix, bounds, most)
        except NotPositiveDefiniteError:
            return None
        return Shift(value, factor.solve, factor.negatives)

    solve = factorised(stiffness, bounds).solve
    return Pencil(stiffness.__matmul__, matrix.__matmul__, stiffness.shape[0], solve, shifted)


def largest_eigenpairs(stiffness, matrix, count):
    factors, modes = lowest_eigenpairs(pencil(stiffness, matrix), count)
    return 1 / factors, modes


@pytest.mark.parametrize("unit", [1e-20, 1, 1e20])
@pytest.mark.parametrize("size, count", [(40, 7), (40, 2), (4, 7)])
def test_every_copy_of_a_repeated_eigenvalue_is_found_in_any_unit(unit, size, count):
    stiffness, mass = (sparse.block_diag([definite(s, size)] * 3, format="csr") for s in (1, 2))
    values, modes = largest_eigenpairs(stiffness, unit * mass, count)
    dense = linalg.eigvalsh(mass.toarray(), stiffness.toarray())[::-1][:count]
    assert values / unit == approx(dense, rel=1e-10)
    assert modes @ stiffness @ modes.T == approx(np.eye(count), abs=1e-6)


@pytest.mark.parametrize("masses", [0, 2])
def test_unknowns_without_mass_give_no_modes(masses):
    stiffness, mass = definite(3), sparse.diags_array(1.0 * (np.arange(90) < masses), format="csr")
    values, _ = largest_eigenpairs(stiffness, mass, 5)
    assert values == approx(linalg.eigvalsh(mass.toarray(), stiffness.toarray())[::-1][:masses])


SPECTRA = {
    "a cluster's edge": 1 + (np.arange(600) / 300) ** 2,
    "a far cluster": np.append([0.1, 0.6], 1 + (np.arange(600) / 300) ** 2),
    "tension nearer zero": np.append(-np.geomspace(1e-5, 10, 300), np.linspace(1, 50, 300)),
    "twenty alike": np.append(np.ones(20), np.linspace(1.01, 9, 500)),
    "only two": np.append(-np.geomspace(1e-3, 1e3, 400), [2, 70]),
    "none": -np.geomspace(1e-3, 1e3, 400),
}


@pytest.mark.parametrize("guessed", [None, "the lowest", "all but the lowest"])
@pytest.mark.parametrize("count", [1, 4, 25])
@pytest.mark.parametrize("name", SPECTRA)
def test_the_lowest_load_factors_are_found_whatever_is_guessed(name, count, guessed):
    """A diagonal pencil's λ are the ratios of its entries, and its modes are the unit vectors."""
    spectrum = SPECTRA[name]
    stiffness = np.random.default_rng(0).uniform(1, 100, len(spectrum))
    K, B = (sparse.diags_array(d, format="csr") for d in (stiffness, stiffness / spectrum))
    rising = [index for index in np.argsort(spectrum) if spectrum[index] > 0]
    first = 0 if guessed == "the lowest" else 1
    guesses = np.eye(len(spectrum))[rising[first : first + count]] if guessed else None
    factors, _ = lowest_eigenpairs(pencil(K, B), count, 1e4, guesses)
    assert factors == approx(spectrum[rising[:count]], rel=1e-7)


def diagonal(spectrum):
    return sparse.eye_array(len(spectrum), format="csr"), sparse.diags_array(1 / spectrum).tocsr()


def test_round_off_in_a_count_cannot_hide_a_mode_that_the_guesses_lack():
    """The shifted factor sees the fourth λ a little too high, so it counts three where four are."""
    spectrum = np.append([1, 2, 3, 4], np.arange(10, 200.0))
    flawed = pencil(*diagonal(np.where(spectrum == 4, 4.0004, spectrum)))
    blurred = replace(pencil(*diagonal(spectrum)), shifted=flawed.shifted, blur=1e-3)
    factors, _ = lowest_eigenpairs(blurred, 3, 1e6, np.eye(len(spectrum))[1:4])
    assert factors == approx([1, 2, 3])


def test_guesses_that_no_load_drives_are_given_up():
    spectrum = np.append(1, np.full(49, np.inf))
    factors, _ = lowest_eigenpairs(pencil(*diagonal(spectrum)), 1, 1e6, np.eye(50)[5:6])
    assert factors == approx([1])
