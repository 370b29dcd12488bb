"""Fits a*voigt(x, m, s, g) + d with curve_fit, at its default tolerances: voigt_peer.py INPUT OUTPUT.

Both files are raw doubles. The input holds the repeats, the start, x and y; the output each repeat's milliseconds,
then the parameters.
"""
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import curve_fit
from scipy.special import voigt_profile

Array = NDArray[np.float64]


def curve(x: Array, a: float, m: float, s: float, g: float, d: float) -> Array:
    return a * voigt_profile(x - m, s, g) + d


def main(source: str, target: str) -> None:
    (repeats,), start, data = np.split(np.fromfile(source), [1, 6])
    times: list[float] = []
    values = start
    for _ in range(int(repeats)):
        began = time.perf_counter()
        values, _ = curve_fit(curve, *np.split(data, 2), start)
        times.append(1000 * (time.perf_counter() - began))
    np.concatenate([times, values]).tofile(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
