"""Still pictures with alt text."""

import base64
import html
import io
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from flowlib.figures._style import styled

_PIXELS_PER_INCH = 104  # on screen; the picture itself has more, to stay sharp


def encode(figure: Figure, *, effort: int) -> bytes:
    """What is on the figure's canvas now, as a PNG. Low effort is quicker and larger."""
    file = io.BytesIO()
    pixels = np.asarray(figure.canvas.buffer_rgba())  # type: ignore[attr-defined]
    Image.fromarray(pixels).convert("RGB").save(file, "png", compress_level=effort)
    return file.getvalue()


def screen_width(figure: Figure) -> int:
    return round(figure.get_figwidth() * _PIXELS_PER_INCH)


def still(figure: Figure, png: bytes, alt: str, caption: str = "") -> dict[str, Any]:
    """A mime bundle that any notebook viewer can show."""
    data = base64.b64encode(png).decode()
    image = (
        f'<img alt="{html.escape(alt)}" width="{screen_width(figure)}" style="max-width:100%;height:auto" '
    )
    below = f'<p class="flowlib-readout">{html.escape(caption)}</p>' if caption else ""
    return {
        "text/html": f'{image}src="data:image/png;base64,{data}">{below}',
        "image/png": data,
        "text/plain": f"{alt} {caption}".strip(),
    }


class Picture:
    """A finished figure, with the words that stand in for it for a reader who cannot see it."""

    def __init__(self, figure: Figure, alt: str) -> None:
        self._figure, self._alt = figure, alt

    def png(self) -> bytes:
        """The picture as a PNG file's contents."""
        with styled():
            self._figure.canvas.draw()
        return encode(self._figure, effort=6)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return still(self._figure, self.png(), self._alt)
