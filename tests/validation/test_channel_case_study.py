"""TKT4142 Case Study 6. The converged shell and the panel row come from separate programs."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from beam_models import EulerBernoulli, Panel, Vlasov
from compare.studies.convergence.sequences import trend
from shell_reference import FixedMesh, Shell
from tests.members import CANTILEVER, moved, solved
from thinwall import Points
from thinwall.measures.resultants import twist, warping_resultants

TIP, MIDDLE = np.array([900.0]), np.array([450.0])


def test_mindlin_shell():
    state = solved(Shell(), CANTILEVER)
    assert moved(state, 900, "middle")[2] == approx(-4.823, rel=2e-3)
    assert moved(state, 900, "top")[1] == approx(9.320, rel=2e-3)
    assert state.stress(Points.of(450, 0, 47.5, [0, -4]))[:, 0] == approx([113.8, 125.2], rel=2e-3)


def test_kirchhoff_shell():
    state = solved(Shell("kirchhoff"), CANTILEVER)
    assert moved(state, 900, "middle")[2] == approx(-4.697, rel=2e-3)
    assert moved(state, 900, "top")[1] == approx(8.826, rel=2e-3)


def test_published_beams():
    state = solved(Vlasov(), CANTILEVER)
    assert twist(state, TIP)[0] == approx(-0.1232, abs=5e-5)
    assert abs(warping_resultants(state, MIDDLE)[0, 0]) == approx(4.388e7, rel=1e-3)
    assert twist(solved(EulerBernoulli(), CANTILEVER), TIP)[0] == approx(-0.21077, abs=5e-6)


def test_panel_element():
    state = solved(Panel(6), CANTILEVER)
    assert moved(state, 900, "middle")[2] == approx(-4.3553, abs=5e-5)
    assert moved(state, 900, "top")[1] == approx(8.589, abs=5e-4)


@pytest.mark.parametrize("family", ["tri3", "tri6", "quad4", "quad9"])
def test_every_family_heads_for_the_converged_deflection(family):
    fineness, values = (1, 2, 4) if family in ("tri6", "quad9") else (2, 4, 8), []
    for n in fineness:
        across = {"top_flange": 2 * n, "web": 4 * n, "bottom_flange": 2 * n}
        shell = replace(Shell(element=family), mesh=FixedMesh(along=12 * n, across=across))
        values.append(moved(solved(shell, CANTILEVER), 900, "middle")[2])
    errors = np.abs(np.array(values) / -4.823 - 1)
    assert errors[0] > errors[1] > errors[2]
    assert trend(fineness, values).extrapolated == approx(-4.823, rel=0.01)
