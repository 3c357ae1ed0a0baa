"""A picture of the fleet, drawn from an observation."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from freightbid._states import market_name

# In pixels. Every size of frame is a multiple of 16, which video encoders want.
_MARGIN, _HEADER, _ROW, _COLUMN, _LABEL, _BAR = 16, 64, 16, 288, 124, 104
_LEAST_COLUMNS, _LEAST_ROWS = 3, 18
_INK, _IDLE, _BUSY, _ORIGIN, _DESTINATION = "#202020", "#0072b2", "#b0b8c0", "#ffe0a0", "#c0ecd8"


def draw(seen: Mapping[str, float], markets: Sequence[str]) -> NDArray[np.uint8]:
    """Returns RGB pixels: a bar of idle and busy trucks for each market, under the tender on offer.

    `seen` is an observation by feature. The size depends only on the number of markets.
    """
    from PIL import Image, ImageDraw, ImageFont  # slow to import, and most programs never draw

    rows = max(_LEAST_ROWS, math.ceil(math.sqrt(6 * len(markets))))
    columns = max(_LEAST_COLUMNS, math.ceil(len(markets) / rows))
    rows = math.ceil(len(markets) / columns)
    image = Image.new("RGB", (2 * _MARGIN + columns * _COLUMN, _HEADER + rows * _ROW + _MARGIN), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.load_default(12)

    def box(x: float, y: int, width: float, colour: str) -> None:
        if width > 0:
            pen.rectangle((x, y + 2, x + width, y + _ROW - 3), colour)

    def write(x: float, y: int, text: str, room: float = math.inf) -> None:
        while pen.textlength(text, font) > room:
            text = text.removesuffix("...")[:-1] + "..."
        pen.text((x, y), text, _INK, font)

    # The last observation of an episode has no tender, and so no idle trucks.
    offered = seen["pickup_latest"] != 0 or seen["price"] != 0
    origin, destination = (markets[int(seen[end])] for end in ("origin", "destination"))
    title = "The episode is over"
    if offered:
        title = (
            f"Hour {seen['hour']:.1f}: {market_name(origin)} to {market_name(destination)}, "
            f"{seen['distance_miles']:,.0f} miles for ${seen['price']:,.0f}; "
            f"{'a' if seen['feasible'] else 'no'} truck can serve it"
        )
    write(_MARGIN, _MARGIN // 2, title, columns * _COLUMN)
    key = {"idle trucks": _IDLE, "busy trucks": _BUSY, "origin": _ORIGIN, "destination": _DESTINATION}
    for i, (meaning, colour) in enumerate(key.items() if offered else [("trucks", _BUSY)]):
        box(_MARGIN + i * _LABEL, 2 * _ROW, _ROW, colour)
        write(_MARGIN + i * _LABEL + _ROW + 6, 2 * _ROW, meaning)

    per_truck = _BAR / max(1, *(seen[f"trucks_{market}"] for market in markets))
    for i, market in enumerate(markets):
        x, y = _MARGIN + i // rows * _COLUMN, _HEADER + i % rows * _ROW
        if offered and market in (origin, destination):
            box(x - 2, y, _LABEL - 2, _ORIGIN if market == origin else _DESTINATION)
        write(x, y, market_name(market), _LABEL - 6)
        if trucks := seen[f"trucks_{market}"]:
            box(x + _LABEL, y, trucks * per_truck, _BUSY)
            box(x + _LABEL, y, seen[f"idle_{market}"] * per_truck, _IDLE)
            write(x + _LABEL + trucks * per_truck + 4, y, f"{trucks:,.0f}")
    return np.array(image)
