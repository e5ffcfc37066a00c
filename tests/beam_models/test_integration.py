"""The integrals of line elements, against those of polynomials that they hold exactly."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from pytest import approx

from beam_models.line.integration import assemble, element_matrices
from beam_models.line.interpolation import Hermite, Lagrange
from beam_models.line.mesh import Mesh
from beam_models.line.unknowns import Unknowns

NODES = np.array([0, 0.3, 1.1, 2])


def unknowns_of(fields, unknowns):
    """The values and slopes with which the elements interpolate these polynomials."""
    u = np.empty(unknowns.count)
    for numbers, start, end in zip(unknowns.of_elements, NODES[:-1], NODES[1:], strict=True):
        for index, (field, kind) in enumerate(zip(fields, unknowns.interpolations, strict=True)):
            if isinstance(kind, Hermite):
                values = [field.deriv(k)(x) for x in (start, end) for k in (0, 1)]
            else:
                values = field(start + (end - start) * kind.nodes)
            u[numbers[unknowns.field == index]] = values
    return u


@pytest.mark.parametrize("varies", [False, True], ids=["per element", "per Gauss point"])
@pytest.mark.parametrize(
    "kinds",
    [(Lagrange(3),) * 2, (Lagrange(1), Hermite(), Lagrange(2), Hermite(), Lagrange(1))],
    ids=["one kind", "interleaved kinds"],
)
def test_an_unsymmetric_form_of_polynomials(kinds, varies):
    """∫ Σ a⁽ᵏ⁾ᵀ D[k, m] b⁽ᵐ⁾ dx, with a D that is constant, or linear in x."""
    random = np.random.default_rng(0)
    mesh, unknowns = Mesh(NODES, 4), Unknowns(kinds, len(NODES) - 1)
    a, b = ([Polynomial(random.normal(size=kind.degree + 1)) for kind in kinds] for _ in range(2))
    tables = {pair: random.normal(size=(len(kinds),) * 2) for pair in ((0, 0), (1, 0), (1, 2))}
    along = Polynomial([1, 0.5] if varies else [1])
    x = mesh.gauss_x if varies else mesh.middles
    couplings = {pair: along(x)[:, None, None] * D for pair, D in tables.items()}
    matrix = assemble(unknowns, element_matrices(mesh, unknowns, couplings))

    integrand = along * sum(
        a[f].deriv(k) * b[g].deriv(m) * D[f, g]
        for (k, m), D in tables.items()
        for f, g in np.ndindex(D.shape)
    )
    found = unknowns_of(a, unknowns) @ matrix @ unknowns_of(b, unknowns)
    assert found == approx(integrand.integ()(NODES[-1]), rel=1e-10)
