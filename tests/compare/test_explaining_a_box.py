"""The three causes that ``explain`` parts in a box, each against its own closed form."""

import numpy as np
from pytest import approx

from compare import explain, load_case
from tests.cases import plate

B, H, T, E, NU = 300, 150, 3.18, 196200, 0.27
G = E / (2 * (1 + NU))
BOX = {
    "material": {"E": E, "nu": NU},
    "section": {"shape": "box", "b": B, "h": H, "t": T},
    "reference": {"accuracy": "2%"},
    "models": ["vlasov"],
}


def changes(case):
    """What each cause adds to the model's value, on the way to the shell's."""
    (split,) = explain(BOX | case).data["splits"]
    values = [split["value"], *(part["value"] for part in split["causes"])]
    return dict(zip((part["cause"] for part in split["causes"]), np.diff(values), strict=True))


def test_warping_shear_and_distortion_of_a_cantilever_under_a_couple():
    """Benscoter's twist less Vlasov's, and the beam on an elastic foundation (Wright's analogy)."""
    length, force = 1500, 4905
    webs = {"right": force, "left": -force}
    found = changes(
        {
            "length": length,
            "supports": [{"x": 0, "type": "clamped"}],
            "loads": [{"x": "L", "over": web, "force": [0, 0, f]} for web, f in webs.items()],
            "probes": {"corner": {"quantity": "uz", "x": "L", "at": "top_right"}},
        }
    )
    torque, J = force * B, 2 * B**2 * H**2 * T / (B + H)
    Iw, mu = B**2 * H**2 * T * (B - H) ** 2 / (24 * (B + H)), (B - H) ** 2 / (B + H) ** 2
    twist = torque / (G * J) * np.sqrt(E * Iw / (G * J)) * (1 - np.sqrt(mu))
    assert found["warping shear"] == approx(B / 2 * twist, rel=2e-3)

    EI_d = E * B**2 * H**2 * T * (B + H) / 96
    K_d = 2 * E * T**3 / ((1 - NU**2) * (B + H))
    beta = (K_d / (4 * EI_d)) ** 0.25
    a = 2 * beta * length
    angle = torque * beta / K_d * (np.sinh(a) - np.sin(a)) / (np.cosh(a) + np.cos(a) + 2)
    assert found["section distortion and load introduction"] == approx(B / 4 * angle, rel=0.02)
    assert abs(found["shear lag"]) < 0.05 * found["warping shear"]


def test_shear_lag_at_the_corner_of_a_box_under_a_uniform_load():
    """σ gains E q times the warping u = ∫ τ / G ds of a unit shear force, less its plane part."""
    found = changes(
        {
            "length": 2400,
            "supports": [{"x": 0, "type": "fork"}, {"x": "L", "type": "fork"}],
            "loads": [{"x": [0, "L"], "over": ["left", "right"], "force_per_length": [0, 0, -1]}],
            "probes": {
                "corner": {"quantity": "sigma_x", "x": "L/2", "at": "bottom_right", "wall": "right"}
            },
        }
    )
    b, h = B / 2, H / 2  # a quarter of the box, per unit thickness
    inertia = b * h**2 + h**3 / 3
    at_corner = b * h**2 + h**3 / 3  # 4 t I G u; it goes on as h (b² − y²) / 2 along the flange
    times_z = b * h**4 / 3 + 2 * h**5 / 15 + h * (b * at_corner + h * b**3 / 3)
    warping = (at_corner - h * times_z / inertia) / (4 * T * inertia * G)
    assert found["shear lag"] == approx(-E * warping, rel=0.01)
    assert abs(found["warping shear"]) < 1e-6 * found["shear lag"]


def test_a_closed_section_gets_benscoter_among_its_default_models():
    box = plate(section=BOX["section"], loads=[{"x": "L", "moment": [1, 0, 0]}], probes={})
    assert list(load_case(box | {"models": None}).models) == ["vlasov", "benscoter", "higher_order"]
