"""Our own layout, axes, polygons and PNG files, against Matplotlib's and Pillow's."""

import os
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from PIL import Image

from compare import run
from compare.report.document import Plot
from compare.report.figures.drawing import Drawers
from compare.report.figures.faces import Faces
from compare.report.figures.layout import arrange
from compare.report.figures.png import write_png
from compare.report.figures.rendering import render, styled
from compare.report.figures.rulers import ruled
from compare.report.figures.style import colour_bar, finish, panels, text
from tests.cases import plate


def chart(name="model", count=2):
    figure, panel_axes = panels(count)
    for index, axes in enumerate(panel_axes):
        axes.plot([0, 900], [-(40.0**index), 3 * 40.0**index], label=text(f"{index} {name}"))
        axes.set(title=text(name), xlabel=text(name), ylabel=text(name))
    colour_bar(figure, ScalarMappable(), label=text(name))
    return finish(figure, f"{text(name)}, {text(name)}")


def pixels(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.array(canvas.buffer_rgba())


def differ(one, other):
    """The largest difference of 255, in means over squares of about a millimetre."""
    coarse = (np.asarray(Image.fromarray(image).reduce(8), int) for image in (one, other))
    return np.abs(np.subtract(*coarse)).max()


@pytest.mark.parametrize("name, count", [("model", 5), ("W" * 70, 1), ("W" * 70, 4)])
def test_labels_stay_on_the_page_and_apart(name, count):
    """By Matplotlib's own measure of what it has drawn."""
    with styled():
        figure = chart(name, count)
        arrange(figure)
        pixels(figure)
        boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends, *figure.texts)]
    assert all(figure.bbox.padded(1).count_contains(box.corners()) == 4 for box in boxes)
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_our_axes_look_like_matplotlibs():
    """A number that was missing or misplaced would differ by over 150."""
    with styled():
        figure = chart(count=4)
        arrange(figure)
        with ruled(figure):
            ours = pixels(figure)
        assert 0 < differ(ours, pixels(figure)) < 100


def test_our_polygons_look_like_matplotlibs():
    corners = np.array([[[0.1, 0.1], [0.9, 0.2], [0.2, 0.9]], [[0.3, 0.0], [0.8, 0.7], [0.4, 0.6]]])
    rgba = np.array([[1.0, 0, 0, 1], [0, 0.5, 1, 1]])

    def drawn(artist):
        figure, (axes,) = panels(1)
        axes.add_artist(artist)
        return pixels(figure)

    assert differ(drawn(Faces(corners, rgba)), drawn(PolyCollection(corners, fc=rgba))) < 50


def test_pillow_reads_our_png(tmp_path):
    rgba = np.random.default_rng(0).integers(0, 256, (7, 5, 4), np.uint8)
    write_png(tmp_path / "noise.png", rgba, 170)
    with Image.open(tmp_path / "noise.png") as image:
        assert np.array_equal(image, rgba[..., :3])
        assert image.info["dpi"] == pytest.approx((170, 170), rel=1e-3)


def test_a_reused_figure_keeps_nothing_of_the_one_before(tmp_path):
    plots = {plot.name: plot for plot in run(plate())._told.plots()}
    files = []
    for name in ("along_left", "around_x200", "along_left"):
        render(plots[name], tmp_path, ["png"])
        files.append((tmp_path / f"{name}.png").read_bytes())
    assert files[0] == files[2] != files[1]


def chart_only_in(process):
    if os.getpid() != process:
        os._exit(9)
    return chart(count=1)


def test_what_other_processes_cannot_draw_is_drawn_here(tmp_path):
    with Drawers() as drawers:
        drawers.begin(Plot("fatal", "", partial(chart_only_in, os.getpid())), tmp_path, ["png"])
        drawers.begin(Plot("local", "", lambda: chart(count=1)), tmp_path, ["png"])
        drawers.finish()
    assert {path.name for path in tmp_path.iterdir()} == {"fatal.png", "local.png"}


def test_an_error_in_drawing_reaches_the_caller(tmp_path):
    with Drawers() as drawers, pytest.raises(ZeroDivisionError):
        drawers.begin(Plot("broken", "", partial(divmod, 1, 0)), tmp_path, ["png"])
        drawers.finish()
