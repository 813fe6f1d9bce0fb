"""Short decimals that a computer has blurred: 5.69999980926514 and 0.2999999999999998.

The first was once kept in single precision, and the second is a difference. Either would fall on
the wrong side of a bound, and make a level of its own. A true value seldom looks like one, and then
moves by less than its seventh digit.
"""

import re

import numpy as np
from numpy.typing import NDArray

_LONG_DECIMAL = re.compile(r"-?\d+[.,](\d{9,}|\d*(000|999)\d+)")


def without_dust(numbers: NDArray[np.float64]) -> NDArray[np.float64]:
    with np.errstate(all="ignore"):
        # Most columns have few decimals, and so nothing to look at.
        places = np.flatnonzero((numbers != numbers.round(4)) & (np.abs(numbers) < 1e7))
        long = numbers[places]
        short = _rounded(long, 7)
        is_dust = np.isclose(long, short, rtol=5e-12, atol=0)
        is_dust |= np.isclose(long, short.astype(np.float32), rtol=1e-14, atol=0)
        # Some programs write a single to eight or nine digits, as 5.6999998.
        is_cut = (long == _rounded(long, 9)) & (short == _rounded(long, 4))
        is_dust |= is_cut & (long.astype(np.float32) == short.astype(np.float32))
    if (short == long)[is_dust].all():
        return numbers
    cleaned = numbers.copy()
    cleaned[places[is_dust]] = short[is_dust]
    return cleaned


def _rounded(numbers: NDArray[np.float64], digits: int) -> NDArray[np.float64]:
    scale = 10.0 ** (digits - 1 - np.floor(np.log10(np.abs(numbers))))
    return np.round(numbers * scale) / scale


def text_without_dust(text: str) -> str:
    """The same for a number in a cell. Any other text stays as it is."""
    if not _LONG_DECIMAL.fullmatch(text):
        return text
    number = float(text.replace(",", "."))
    [meant] = without_dust(np.array([number]))
    if meant == number:
        return text
    return np.format_float_positional(meant, trim="-").replace(".", "," if "," in text else ".")
