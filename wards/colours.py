"""Gives each shift type one of the swatches of static/css/grid.css.

Pages may not carry inline styles, and a freely chosen colour may not be readable, so a ward's own
colour picks the nearest swatch.
"""

import colorsys
from collections.abc import Sequence

from solvers.document.shifts import ShiftType

# Hues in degrees, in the order in which shifts without a colour take them.
HUES = {
    "amber": 42,
    "sky": 200,
    "green": 135,
    "pink": 330,
    "violet": 270,
    "orange": 22,
    "teal": 172,
    "lime": 80,
    "blue": 228,
    "red": 0,
}
NIGHT_HUES = {"navy": 225, "plum": 290, "pine": 165}
_DARK_BELOW = 0.6  # lightness; only nights are drawn dark


def swatches(shift_types: Sequence[ShiftType]) -> dict[str, str]:
    """A swatch for each shift type's id. None is used twice while another is free."""
    chosen: dict[str, str] = {}
    for shift in sorted(shift_types, key=lambda shift: not shift.colour):
        used = list(chosen.values())
        chosen[shift.id] = min(_liked_by(shift), key=used.count)
    return chosen


def _liked_by(shift: ShiftType) -> list[str]:
    if not shift.colour:
        return list(NIGHT_HUES if shift.is_night else HUES)
    hue, lightness, _ = colorsys.rgb_to_hls(
        *(part / 255 for part in bytes.fromhex(shift.colour[1:]))
    )
    hues = NIGHT_HUES if shift.is_night and lightness < _DARK_BELOW else HUES
    return sorted(hues, key=lambda name: abs((hues[name] - hue * 360 + 180) % 360 - 180))
