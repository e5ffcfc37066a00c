"""The solves on a section's graph, and the stiffness of walls with different laws."""

import numpy as np
from pytest import approx

from thinwall import Material, Points, Section, Wall, shape
from thinwall.section.graph import WallGraph
from thinwall.section.laws import WallLaw
from thinwall.section.stiffness import SectionStiffness, section_stiffness
from thinwall.section.walls import cross

STEEL = Material(210e3, 0.3, density=7.85e-9)
ALLOY = Material(70e3, 0.33, density=2.7e-9)


def swept(nodes, ends):
    return cross(nodes[ends[:, 0]], nodes[ends[:, 1]])


def test_one_cell_with_a_fin_has_bredts_flow():
    """Bredt: q = 2 A / ∮ ds / G t, and G J = 2 A q. Wall 2 runs against the others."""
    b, h = 80.0, 30.0
    nodes = np.array([[0, 0], [b, 0], [b, h], [0, h], [-20, h]]) + 7
    ends = np.array([[0, 1], [1, 2], [3, 2], [3, 0], [3, 4]])
    flexibility = np.array([b / 2, h / 3, b / 4, h / 5, 20])
    flow = WallGraph(ends).circulation(swept(nodes, ends), flexibility)
    bredt = 2 * b * h / flexibility[:4].sum()
    assert flow == approx(bredt * np.array([1, 1, -1, 1, 0]))
    assert flow**2 @ flexibility == approx(2 * b * h * bredt)


def test_two_cells_have_bredts_flows():
    """Square cells of side a and 2a × a, with G t = 1. By hand, 4 q₁ − q₂ = 2 a and
    6 q₂ − q₁ = 4 a, so q₁ = 16 a / 23, q₂ = 18 a / 23 and J = 104 a³ / 23."""
    a = 10.0
    nodes = a * np.array([[0, 0], [1, 0], [3, 0], [3, 1], [1, 1], [0, 1]])
    ends = np.array([[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0], [1, 4]])
    widths = a * np.array([1, 2, 1, 2, 1, 1, 1])
    graph = WallGraph(ends)
    flow = graph.circulation(swept(nodes, ends), widths)
    assert flow == approx(a / 23 * np.array([16, 18, 18, 18, 16, 16, -2]))
    assert flow @ swept(nodes, ends) == approx(104 * a**3 / 23)
    rises = swept(nodes, ends) - flow * widths
    assert graph.incidence.T @ graph.node_values(rises) == approx(rises)


def box(b, h, flange, left, right):
    points = {"a": (0, -h / 2), "b": (b, -h / 2), "c": (b, h / 2), "d": (0, h / 2)}
    sides = [("a", "b", flange), ("b", "c", right), ("d", "c", flange), ("d", "a", left)]
    walls = tuple(Wall(start + end, start, end, t) for start, end, t in sides)
    return section_stiffness(Section(points, walls), STEEL)


def test_a_box_has_the_closed_forms_of_torsion():
    """Bredt's J and τ = T / 2 A t; ω at a corner is (b h / 4) (b tw − h tf) / (b tw + h tf)."""
    b, h, tf, tw = 200, 100, 0.03, 0.05
    stiffness = box(b, h, tf, tw, tw)
    J = 2 * (b * h) ** 2 / (b / tf + h / tw)
    corner = b * h / 4 * (b * tw - h * tf) / (b * tw + h * tf)
    assert stiffness.GJ / STEEL.shear_modulus == approx(J)
    assert stiffness.twist_stress(Points.of(0, 1, 5)) == approx(stiffness.GJ / (2 * b * h * tw))
    assert np.abs(stiffness.sectorial) == approx(corner)
    assert stiffness.EIw / STEEL.E == approx(corner**2 * 2 * (b * tf + h * tw) / 3)


def test_the_shear_flow_of_an_uneven_box_passes_through_its_shear_centre():
    """Reciprocity: the flow that twists no cell acts at the pole of the warping."""
    stiffness = box(200, 100, 0.03, 0.09, 0.025)
    section = stiffness.section
    points, lengths = section.grid(np.empty(0)).across()
    flow = stiffness.force_stress(points)[:, 1] * section.thickness[points.wall]
    forces = (flow * lengths)[:, None] * section.tangents[points.wall]
    assert forces.sum(axis=0) == approx([0, 1], abs=1e-6)
    assert cross(section.position(points), forces).sum() == approx(stiffness.shear_centre[0])


def of_materials(section, materials):
    laws = [WallLaw.homogeneous(materials[wall.name], wall.t) for wall in section.walls]
    return SectionStiffness(section, WallLaw.stack(laws))


def test_an_i_with_a_flange_of_another_material_is_its_transformed_section():
    h, b, t = 300, 120, 2
    materials = {"top_flange": STEEL, "web": ALLOY, "bottom_flange": ALLOY}
    found = of_materials(shape("i", h=h, b=b, t=t), materials)
    E = np.array([STEEL.E, ALLOY.E, ALLOY.E])
    G = np.array([STEEL.shear_modulus, ALLOY.shear_modulus, ALLOY.shear_modulus])
    rho = np.array([STEEL.density, ALLOY.density, ALLOY.density])
    areas, heights = t * np.array([b, h, b]), np.array([h / 2, 0, -h / 2])
    centroid = (E * areas) @ heights / (E @ areas)
    about_y = areas * (np.array([t, h, t]) ** 2 / 12 + (heights - centroid) ** 2)
    top, bottom = E[::2] * t * b**3 / 12
    assert found.EA / (E @ areas) == approx(1)
    assert found.GJ / (G @ areas * t**2 / 3) == approx(1)
    assert found.centroid == approx([0, centroid])
    assert found.EI[1, 1] == approx(E @ about_y)
    assert found.shear_centre == approx([0, h / 2 - h * bottom / (top + bottom)])
    assert found.EIw == approx(h**2 * top * bottom / (top + bottom))
    assert found.mass == approx(rho @ areas)
    assert found.mass_centre == approx([0, (rho * areas) @ heights / (rho @ areas)])
    assert found.rotary_inertia[1, 1] == approx(rho @ about_y)

    # Stresses: σ = E ε, τ = −2 G n θ', and Jourawski's τ = V ∫E z dA / (EI t) atop the web.
    section = found.section
    flange, web = section.named("top_flange")[0], section.named("web")[0]
    points = Points.of(0, [flange, web], 0, 0.5)
    assert found.modulus(points) == approx(E[:2])
    assert found.twist_stress(points) == approx(-G[:2])
    first_moment = E[0] * areas[0] * (h / 2 - centroid)
    assert found.force_stress(points)[1, 1] == approx(-first_moment / (E @ about_y * t))


def test_a_plate_of_two_materials_has_the_shear_stiffness_of_its_parabola():
    """Equal E gives the usual parabola, so F is 6/5 of the mean of the halves' 1 / G A."""
    b, t = 100, 2
    points = {"left": (-b / 2, 0), "middle": (0, 0), "right": (b / 2, 0)}
    section = Section(points, (Wall("a", "left", "middle", t), Wall("b", "middle", "right", t)))
    found = of_materials(section, {"a": Material(1e4, 0.3, G=500), "b": Material(1e4, 0.1, G=4e3)})
    assert found.shear_flexibility[0, 0] == approx(6 / 5 * (1 / 500 + 1 / 4e3) / 2 / (b * t))


def test_the_shortest_wave_is_that_of_the_thinnest_plate():
    """Kirchhoff's plate: ω = k² √(D / ρ t)."""
    found = section_stiffness(shape("channel", h=100, b=50, tf=4, tw=2), STEEL)
    k = 2 * np.pi / found.wall_wavelength(500)
    D = STEEL.E * 2**3 / (12 * (1 - STEEL.nu**2))
    assert k**2 * np.sqrt(D / (STEEL.density * 2)) == approx(2 * np.pi * 500)
