"""Many small polygons as one picture. Pillow paints them three times as fast as Matplotlib."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from PIL import Image, ImageDraw

from thinwall.numerics import Array

_FINER = 2  # times, that they are painted and then reduced, for Pillow does not smooth edges


class Faces(Artist):
    """Polygons of ``corners`` (faces, corners, 2) and ``rgba`` (faces, 4). The last is on top."""

    def __init__(self, corners: Array, rgba: Array) -> None:
        super().__init__()
        self._corners, self._rgba = corners, rgba

    def draw(self, renderer: RendererBase) -> None:
        zoom = renderer.get_image_magnification()  # SVG and PDF count in points, not in pixels
        pixels = zoom * self.get_transform().transform(self._corners.reshape(-1, 2))
        origin = np.floor(pixels.min(axis=0))
        width, height = (_FINER * (pixels.max(axis=0) - origin + 1).astype(int)).tolist()
        polygons = (_FINER * (pixels - origin)).reshape(len(self._corners), -1)
        inks = np.rint(255 * self._rgba).astype(np.uint8).view(np.uint32).ravel()

        image = Image.new("RGBa", (width, height))  # premultiplied, as it must be to reduce it
        paint = ImageDraw.Draw(image).polygon
        for polygon, ink in zip(polygons.tolist(), inks.tolist(), strict=True):
            paint(polygon, ink)
        pen = renderer.new_gc()
        x, y = origin / zoom
        renderer.draw_image(pen, x, y, np.array(image.reduce(_FINER).convert("RGBA")))
        pen.restore()
