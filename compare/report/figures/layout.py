"""Placing a figure's panels, title, legend and colour bar, so that no label overlaps or is cut.

Matplotlib's constrained layout builds and measures every tick several times, and takes longer than
the drawing. This measures the ticks' strings instead. Lengths are in pixels, from the lower left.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox, ScaledTranslation

from thinwall.numerics import Array

from .sizes import DPI, POINT, text_size

_GAP = 3 * POINT  # around each panel with its labels, and at the edge
TICK = 7 * POINT  # from an axis to the labels of its ticks
_LABEL = 4 * POINT  # from those to the label of the axis
_TITLE = 6 * POINT  # from a panel to its title
EXPONENT = 5 * POINT  # from a panel to the power of ten above its y axis
_BAR_LENGTH, _BAR_ASPECT = 0.8, 20  # of the panels' height, and of the bar's width
_FIRST_GUESS = 0.75  # of its cell, that a panel fills
_LEAST_PANEL = 0.45  # of its cell: the figure grows rather than leave a panel less
_MOST_TICKS = 9  # intervals, that Matplotlib gives an axis however long it is
_MOST_PASSES = 3  # a panel of another size may get other ticks, which need other room


class _Reach(NamedTuple):
    """How far the labels of a panel reach beyond each of its sides."""

    left: float = 0.0
    bottom: float = 0.0
    right: float = 0.0
    top: float = 0.0


def _size_of(text: Text) -> tuple[float, float]:
    return text_size(text.get_text(), float(text.get_fontsize()))


def _shrink(text: Text, room: float) -> None:
    """Set a ``text`` in smaller type if it is longer than the ``room``."""
    for _ in range(_MOST_PASSES):  # for letters are rounded to whole pixels
        length, _height = _size_of(text)
        if length > room:
            text.set_fontsize(0.97 * float(text.get_fontsize()) * room / length)


def tick_labels(axis: Axis) -> Iterator[tuple[float, str]]:
    """Each with its place, from 0 to 1 along the ``axis``."""
    scale = axis.get_transform()
    start, end = scale.transform(axis.get_view_interval())
    for values, formatter in (
        (axis.get_majorticklocs(), axis.get_major_formatter()),
        (axis.get_minorticklocs(), axis.get_minor_formatter()),
    ):
        places = (scale.transform(np.asarray(values, float)) - start) / (end - start)
        for place, label in zip(places, formatter.format_ticks(list(values)), strict=True):
            if label and 0 <= round(place, 6) <= 1:
                yield place, label


def _ticks(axis: Axis) -> Array:
    """The places of the ticks' labels, their widths and their heights. The first is of no size."""
    return np.array([(0, 0, 0), *((at, *text_size(label)) for at, label in tick_labels(axis))]).T


def _place_label(axes: Axes, axis: Axis, shift: Sequence[float]) -> None:
    """So many pixels from the middle of its ``axis``, at any resolution."""
    moved = ScaledTranslation(shift[0] / DPI, shift[1] / DPI, axes.figure.dpi_scale_trans)
    x, y = (0.5, 0) if axis is axes.xaxis else (0, 0.5)
    axis.set_label_coords(x, y, axes.transAxes + moved)


def _below(axes: Axes) -> _Reach:
    """Put the label of the x axis under its ticks, and give the reach of both."""
    place, width, height = _ticks(axes.xaxis)
    depth = TICK + height.max() + _LABEL
    _place_label(axes, axes.xaxis, (0, -depth))
    _, exponent = text_size(axes.xaxis.get_major_formatter().get_offset())
    last_line = max(_size_of(axes.xaxis.label)[1], exponent)
    return _Reach(
        left=np.max(width / 2 - place * axes.bbox.width),
        right=np.max(width / 2 - (1 - place) * axes.bbox.width),
        bottom=depth + last_line if last_line else depth - _LABEL,
    )


def _beside(axes: Axes) -> _Reach:
    """Put the label of the y axis left of its ticks, and their power of ten above them."""
    place, width, height = _ticks(axes.yaxis)
    depth = TICK + width.max() + _LABEL
    _place_label(axes, axes.yaxis, (-depth, 0))
    axes.yaxis.offsetText.set_horizontalalignment("right")  # clear of what is over the panel
    axes.yaxis.OFFSETTEXTPAD = round(EXPONENT / POINT)
    length, exponent = text_size(axes.yaxis.get_major_formatter().get_offset())
    highest_tick = np.max(height / 2 - (1 - place) * axes.bbox.height)
    return _Reach(
        left=max(depth + _size_of(axes.yaxis.label)[1], length),
        top=EXPONENT + exponent if exponent else highest_tick,
    )


def _beyond(axes: Axes, box: Bbox) -> _Reach:
    own = axes.bbox
    return _Reach(own.x0 - box.x0, own.y0 - box.y0, box.x1 - own.x1, box.y1 - own.y1)


def _reach(axes: Axes) -> _Reach:
    """Of all that belongs to a panel: its axes, its title, its notes and its own colour bar."""
    axes.apply_aspect()
    parts = [_Reach()]
    if axes.axison:
        parts += [_below(axes), _beside(axes)]
    if axes.get_title():
        parts.append(_Reach(top=_TITLE + _size_of(axes.title)[1]))
    boxes = (artist.get_tightbbox() for artist in (*axes.texts, *axes.child_axes))
    parts += [_beyond(axes, box) for box in boxes if box]
    return _Reach(*np.max(parts, axis=0))


def _cell(axes: Axes) -> tuple[int, int]:
    """The column of a panel, and its row from the bottom."""
    spec: Any = axes.get_subplotspec()
    rows, _ = spec.get_gridspec().get_geometry()
    return spec.colspan.start, rows - 1 - spec.rowspan.start


def _margins(cells: Array, reaches: Array) -> Array:
    """(columns or rows, 2): the room before and after each, for the panels in these ``cells``."""
    margins = np.zeros((cells.max() + 1, 2))
    np.maximum.at(margins, cells, reaches)
    return margins + _GAP


def _starts(margins: Array, size: float) -> Array:
    """Where each column or row of panels of one ``size`` begins."""
    return np.cumsum(margins.sum(axis=1) + size) - margins[:, 1] - size


def _put(axes: Axes, corner: Array, size: Array) -> None:
    whole = axes.figure.bbox.size
    axes.set_position((*corner / whole, *size / whole))


def _room_for_ticks(panels: Sequence[Axes]) -> list[object]:
    """All that the ticks depend on: how many fit, and the limits, which a fixed aspect moves."""
    room: list[object] = []
    for axes in panels:
        if axes.axison:
            axes.apply_aspect()
            counts = (min(a.get_tick_space(), _MOST_TICKS) for a in (axes.xaxis, axes.yaxis))
            room += [*counts, axes.viewLim.bounds]
    return room


def _arrange_panels(figure: Figure, panels: Sequence[Axes], taken: _Reach) -> None:
    """Panels of one size fill the ``figure``, but for what is ``taken`` at its edges."""
    cells = np.array([_cell(axes) for axes in panels])
    counts, corner = cells.max(axis=0) + 1, np.array([taken.left, taken.bottom])
    cell = figure.bbox.size / counts
    size = _FIRST_GUESS * cell
    for axes, place in zip(panels, cells, strict=True):
        _put(axes, place * cell, size)
    room = _room_for_ticks(panels)
    for _ in range(_MOST_PASSES):
        left, bottom, right, top = np.array([_reach(axes) for axes in panels]).T
        columns = _margins(cells[:, 0], np.column_stack([left, right]))
        rows = _margins(cells[:, 1], np.column_stack([bottom, top]))
        used = corner + np.array([taken.right + columns.sum(), taken.top + rows.sum()])
        whole = np.maximum(figure.bbox.size, np.ceil(used + _LEAST_PANEL * cell * counts))
        figure.set_size_inches(*whole / DPI)
        size_before, size = size, (whole - used) / counts
        x, y = _starts(columns, size[0]), _starts(rows, size[1])
        for axes, (column, row) in zip(panels, cells, strict=True):
            _put(axes, corner + np.array([x[column], y[row]]), size)
        room_before, room = room, _room_for_ticks(panels)
        is_squeezed = np.any(size < _FIRST_GUESS * size_before)  # so notes stick out further
        if room == room_before and not is_squeezed:
            break
    for axes, (column, row) in zip(panels, cells, strict=True):  # each is centred on its panel
        _shrink(axes.title, size[0])
        _shrink(axes.xaxis.label, size[0] + 2 * columns[column].min() - _GAP)
        _shrink(axes.yaxis.label, size[1] + 2 * rows[row].min() - _GAP)


def _bar_with_labels(bar: Axes, height: float) -> float:
    """The width of a colour ``bar`` beside panels of this ``height``."""
    length = _BAR_LENGTH * height
    _put(bar, np.zeros(2), np.array([length / _BAR_ASPECT, length]))
    _shrink(bar.yaxis.label, height - 2 * _GAP)
    _, widths, _ = _ticks(bar.yaxis)
    return length / _BAR_ASPECT + TICK + widths.max() + _LABEL + _size_of(bar.yaxis.label)[1]


def arrange(figure: Figure) -> None:
    """Lay out a ``figure`` of ``style.panels``, when all is in it. It grows if it must."""
    panels = [axes for axes in figure.axes if axes.get_subplotspec()]
    bars = [axes for axes in figure.axes if not axes.get_subplotspec()]
    top = sum(_GAP + _size_of(title)[1] for title in figure.texts)
    legends = [legend.get_window_extent() for legend in figure.legends]
    bottom = sum(_GAP + box.height for box in legends)
    for box in legends:
        figure.set_figwidth(max(figure.bbox.width, np.ceil(box.width)) / DPI)
    height = max(figure.bbox.height - top - bottom, _LEAST_PANEL * figure.bbox.height)
    right = sum(3 * _GAP + _bar_with_labels(bar, height) for bar in bars)
    _arrange_panels(figure, panels, _Reach(bottom=bottom, right=right, top=top))

    whole = figure.bbox
    for bar in bars:
        length = _BAR_LENGTH * height
        corner = [whole.width - right + 2 * _GAP, (whole.height - top + bottom - length) / 2]
        _put(bar, np.array(corner), np.array([length / _BAR_ASPECT, length]))
    for title in figure.texts:
        _shrink(title, whole.width - 2 * _GAP)
        title.set_y(1 - _GAP / whole.height)
