"""A tube's facets against the true circle. The reference's ± must cover what they leave."""

import numpy as np
import pytest
from scipy.linalg import eigh

from compare import CaseError, converge, load_case
from compare.results.entries import Unconverged
from compare.solve.choice import reference_for
from compare.solve.reference import solve_reference
from compare.solve.timing import silent
from compare.studies.sweeping.variants import variant
from tests.cases import plate
from thinwall import properties, shape

E, RHO, R = 210000.0, 7.85e-9, 50.0
SLENDERNESS = [10, 50, 200]  # d / t


def solved(t, nu=0.3, facets=None, theory="kirchhoff", **keys):
    section = {"shape": "tube", "d": 2 * R, "t": t} | ({"facets": facets} if facets else {})
    material = {"E": E, "nu": nu, "density": RHO}
    case = load_case({"material": material, "section": section, "reference": theory, **keys})
    return solve_reference(case, reference_for(case), silent)


def assert_covered(reference, exact, *, within, of_theory=0.0):
    """Each value is ``within`` a fraction of the ``exact`` one, and inside its own ±.

    No ± covers the fraction ``of_theory``, by which two theories of the true circle differ.
    """
    for name, value in exact.items():
        error = abs(reference.values[name][-1] - value)
        assert error <= reference.uncertainty[name][-1] + of_theory * abs(value), name
        assert error <= within * abs(value), name


def on_circle(degrees, radius=R):
    return [radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees))]


def sanders(t, nu, k, n):
    """The stiffness of u = U cos kx cos nφ, v = V sin kx sin nφ and w = W sin kx cos nφ.

    The strains are those of Sanders' theory of a cylinder.
    """
    membrane = np.array([[-k, 0, 0], [0, n / R, 1 / R], [-n / R, k, 0]])
    twisting = [n / (2 * R**2), 3 * k / (2 * R), 2 * k * n / R]
    bending = np.array([[0, 0, k**2], [0, n / R**2, n**2 / R**2], twisting])
    law = E / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    return t * membrane.T @ law @ membrane + t**3 / 12 * bending.T @ law @ bending


def moved(t, k, n):
    """∫ u · u dn of the same waves, with the turning of the wall's normal."""
    rotations = np.array([[0, 0, k], [0, 1 / R, n / R]])
    return t * np.eye(3) + t**3 / 12 * rotations.T @ rotations


def test_the_facets_have_the_constants_of_the_circle():
    found = properties(shape("tube", d=2 * R, t=0.1))
    assert found.area == pytest.approx(2 * np.pi * R * 0.1, rel=8e-4)
    assert np.diag(found.inertia) == pytest.approx(np.pi * R**3 * 0.1, rel=8e-4)
    assert found.torsion_constant == pytest.approx(2 * np.pi * R**3 * 0.1, rel=8e-4)


@pytest.mark.parametrize("degrees", [0, 1, 3.75, 45, 100, 270.1])
@pytest.mark.parametrize("depth", [0, 0.25, -0.25])
def test_a_place_on_the_true_ring_is_a_point_of_the_wall(degrees, depth):
    tube = shape("tube", d=2 * R, t=0.5)
    found = tube.locate(on_circle(degrees, R - depth))
    y, z = tube.position(found.middle).T
    assert len(found)
    assert found.n == pytest.approx(depth)
    assert np.degrees(np.arctan2(z, y)) % 360 == pytest.approx(degrees, abs=0.1)
    assert not len(tube.locate(on_circle(degrees, R + 0.3)))


@pytest.mark.parametrize(
    "ratio",
    [pytest.param(10, marks=pytest.mark.slow), pytest.param(50, marks=pytest.mark.slow), 200],
)
def test_a_tube_in_tension_and_torsion(ratio):
    """u = F L / E A and θ = T L / G J."""
    t = 2 * R / ratio
    length = 10 * t  # so its middle is clear of the edge layers
    area = 2 * np.pi * R * t
    probes = {
        "u": {"quantity": "ux", "x": "L", "at": on_circle(10)},
        "tau": {"quantity": "tau_xs", "x": "L/2", "at": "top"},
        "twist": {"quantity": "twist", "x": "L"},
    }
    exact = {"u": length / E / area}
    if ratio > 100:  # shell theories differ by (t / R)² in torsion
        exact |= {"tau": 1 / area, "twist": 2 * length / (E * area * R)}
    loads = [{"x": "L", "force": [1, 0, 0], "moment": [R, 0, 0], "at": "centroid"}]
    supports = [{"x": 0, "type": "clamped"}]
    found = solved(t, nu=0, length=length, supports=supports, loads=loads, probes=probes)
    assert_covered(found, exact, within=1e-3)
    assert not found.unconverged


@pytest.mark.slow
@pytest.mark.parametrize("ratio", SLENDERNESS)
def test_a_ring_ovals_at_the_frequencies_of_the_circle(ratio):
    """Without waves along it, and with the rotary inertia of the wall."""
    t, nu = 2 * R / ratio, 0.3
    supports = [{"x": x, "type": "symmetry"} for x in (0, "L")]
    found = solved(t, length=10, supports=supports, analysis={"type": "modal", "modes": 4})
    exact = {}
    for name, n in zip(list(found.values)[-4:], (2, 2, 3, 3), strict=True):
        mass = RHO * moved(t, 0, n)[1:, 1:]
        squares = eigh(sanders(t, nu, 0, n)[1:, 1:], mass, eigvals_only=True)
        exact[name] = np.sqrt(squares[0]) / (2 * np.pi)
    assert_covered(found, exact, within=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("ratio", [50, 200])
def test_a_cylinder_buckles_under_axial_load_as_the_circle_does(ratio):
    """Between forks, with ν = 0 so that the stress is uniform. Donnell's σ is E t / R √3."""
    t, length = 2 * R / ratio, 60
    waves = [(m * np.pi / length, n) for m in range(1, 20) for n in range(20)]
    sigma = min(eigh(sanders(t, 0, k, n), k**2 * moved(t, k, n))[0][0] for k, n in waves)
    assert sigma == pytest.approx(E * t / (R * np.sqrt(3)), rel=0.12)
    found = solved(
        t,
        nu=0,
        length=length,
        supports=[{"x": x, "type": "fork"} for x in (0, "L")],
        loads=[
            {"x": x, "force": [sign * 2 * np.pi * R * t, 0, 0], "at": "centroid"}
            for x, sign in ((0, 1), ("L", -1))
        ],
        analysis={"type": "buckling", "modes": 1},
    )
    # Theories of thin shells differ by terms like t² / 12 R². At d / t = 50, the limit of ever more
    # facets lies 0.024 % above Sanders' value.
    exact = dict.fromkeys(found.values, sigma)
    assert_covered(found, exact, within=0.01, of_theory=(t / R) ** 2 / 12)


@pytest.mark.slow
def test_facets_that_buckle_as_plates_are_flagged():
    t = 2 * R / 200
    loads = [{"x": "L", "force": [-1, 0, 0], "at": "centroid"}]
    supports = [{"x": x, "type": "fork"} for x in (0, "L")]
    analysis = {"type": "buckling", "modes": 1}
    found = solved(t, facets=24, length=60, supports=supports, loads=loads, analysis=analysis)
    assert list(found.unconverged.values()) == [Unconverged.FACETS]
    assert "section.facets" in found.notes[-1]


@pytest.mark.slow
@pytest.mark.parametrize("ratio", [50, 200])
def test_the_surface_stresses_beside_a_clamp_have_no_ripple(ratio):
    """The closed form of a cylinder's edge bending, under an axial stress of 1."""
    t, nu = 2 * R / ratio, 0.3
    beta = (3 * (1 - nu**2)) ** 0.25 / np.sqrt(R * t)
    probes, exact = {}, {}
    for bx in (0.5, 2):
        hoop = nu * np.exp(-bx) * (np.cos(bx) + np.sin(bx))
        bending = 3 * nu / np.sqrt(3 * (1 - nu**2)) * np.exp(-bx) * (np.cos(bx) - np.sin(bx))
        for degrees in (0, 4):
            place = {"x": bx / beta, "at": on_circle(degrees), "surface": "plus"}
            for quantity, value in (("sigma_x", 1 - bending), ("sigma_s", hoop - nu * bending)):
                probes[f"{quantity}_{bx}_{degrees}"] = {"quantity": quantity, **place}
                exact[f"{quantity}_{bx}_{degrees}"] = value
    loads = [{"x": "L", "force": [2 * np.pi * R * t, 0, 0], "at": "centroid"}]
    supports = [{"x": 0, "type": "clamped"}]
    found = solved(t, length=100, supports=supports, loads=loads, probes=probes)
    assert_covered(found, exact, within=0.02)


@pytest.mark.slow
def test_the_solid_is_sampled_on_its_ring():
    """Coulomb's τ = T r / J, on each face, at a corner of the facets and between two."""
    t, torsion_constant = 2, np.pi / 2 * ((R + 1) ** 4 - (R - 1) ** 4)
    probes = {
        "outer": {"quantity": "tau_xs", "x": "L/2", "at": on_circle(33), "surface": "minus"},
        "inner": {"quantity": "tau_xs", "x": "L/2", "at": "top", "surface": "plus"},
    }
    found = solved(
        t,
        theory={"theory": "solid", "budget": 100},
        length=300,
        supports=[{"x": 0, "type": "clamped"}],
        loads=[{"x": "L", "moment": [torsion_constant, 0, 0]}],
        probes=probes,
    )
    assert [found.values[name][0] for name in probes] == pytest.approx([R + 1, R - 1], rel=1e-4)


@pytest.mark.slow
def test_the_shear_at_a_clamp_is_flagged_and_right_beyond_it():
    """A circle does not warp, so all of its torque is Saint-Venant's, up to the clamp."""
    probes = {f"at_{x}": {"quantity": "saint_venant_torque", "x": x} for x in (0, 10)}
    supports, loads = [{"x": 0, "type": "clamped"}], [{"x": "L", "moment": [1, 0, 0]}]
    found = solved(3, theory="mindlin", length=60, supports=supports, loads=loads, probes=probes)
    assert found.unconverged == {"at_0": Unconverged.FACET_LAYER}
    assert_covered(found, {"at_10": 1.0}, within=2e-3)


def test_two_quarters_meet_in_a_junction_only_where_a_step_parts_them():
    tube = plate(
        section={"shape": "tube", "d": 100, "t": 3},
        loads=[{"x": "L", "moment": [1, 0, 0]}],
        probes={"stress": {"quantity": "tau_xs", "x": 100, "at": "top_right"}},
    )
    assert load_case(tube).probes["stress"].point is not None
    with pytest.raises(CaseError, match="junction"):
        load_case(tube | {"steps": [{"x": [0, 200], "t": {"top": 4}}]})


@pytest.mark.parametrize("theory, t", [("mindlin", 10), ("kirchhoff", 4)])
def test_the_shear_stress_of_torsion_grows_with_the_radius(theory, t):
    """Coulomb's T r / I_p, which is exact for a ring.

    Thin walls have the J of R² + t²/3 where the ring has R² + t²/4, on any number of facets.
    """
    faces = {"minus": R + t / 2, "plus": R - t / 2}
    probe = {"quantity": "tau_xs", "x": 150, "at": on_circle(20)}
    reference = solved(
        t,
        facets=24,
        theory=theory,
        length=300,
        supports=[{"x": 0, "type": "clamped"}],
        loads=[{"x": "L", "moment": [1e6, 0, 0]}],
        probes={face: probe | {"surface": face} for face in faces},
    )
    polar = 2 * np.pi * R * t * (R**2 + t**2 / 4)
    exact = {face: 1e6 * r / polar for face, r in faces.items()}
    assert_covered(reference, exact, within=5e-3, of_theory=t**2 / (12 * R**2))


@pytest.mark.slow
def test_the_limits_of_converge_cover_the_facets_too():
    """The stretch of a bar, F L / E A. Sixteen facets are 0.6 % too long round."""
    found = converge(
        plate(
            section={"shape": "tube", "d": 2 * R, "t": 4, "facets": 16},
            material={"E": E, "nu": 0},
            loads=[{"x": "L", "over": "section", "force": [1e4, 0, 0]}],
            probes={"tip": {"quantity": "ux", "x": "L", "at": "top"}},
            models=[],
            converge={"budget": 30000},
        )
    )
    tip = found.data["series"][0]["probes"]["tip"]
    exact = 1e4 * 400 / (E * 2 * np.pi * R * 4)
    assert 0.005 * exact < abs(tip["limit"] - exact) < tip["band"] < 0.02 * exact


def test_the_slenderness_of_a_swept_tube_is_its_diameter_over_its_thickness():
    section, torque = {"shape": "tube", "d": 100, "t": 3}, {"x": "L", "moment": [1, 0, 0]}
    tube = load_case(plate(section=section, loads=[torque], probes={}))
    assert variant(tube, {"slenderness": 40})["section"]["t"] == pytest.approx(100 / 40)
