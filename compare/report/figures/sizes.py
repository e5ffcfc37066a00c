"""The resolution of figures, and how many pixels a text takes."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DPI = 170
POINT = DPI / 72
_ZEROS = str.maketrans("123456789", 9 * "0")  # all digits are of one width


@lru_cache(maxsize=1)
def _scratch() -> Figure:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    return FigureCanvasAgg(Figure((1, 1), dpi=DPI)).figure


@lru_cache(maxsize=4096)
def _measured(words: str, points: float | None) -> tuple[float, float]:
    from matplotlib.text import Text

    text = Text(text=words, fontsize=points)
    text.set_figure(_scratch())
    width, height = text.get_window_extent().size
    return width, height


def text_size(words: str, points: float | None = None) -> tuple[float, float]:
    """The width and the height of level text, by default in the usual type."""
    return _measured(words.translate(_ZEROS), points) if words else (0.0, 0.0)
