"""Hours as people write them."""

import re


def read_hours(text: str) -> float:
    """37.5, 37,5 and 37:30 are the same. Raises ValueError for what is no number of hours."""
    if clock := re.fullmatch(r"([0-9]{1,5}):([0-5][0-9])", text.strip()):
        return int(clock[1]) + int(clock[2]) / 60
    if not re.fullmatch(r"[0-9]{0,5}[.,]?[0-9]{1,20}", text.strip()):
        raise ValueError(f"{text!r} is not a number of hours")
    return float(text.replace(",", "."))
