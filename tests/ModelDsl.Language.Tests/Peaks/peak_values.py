#!/usr/bin/env python3
"""Writes PeakValues.txt, beside this file. Needs mpmath.

A line holds a peak's name and arguments, then a value and a size for each derivative by a parameter, and for the peak
itself. The size is what an error is measured against: the larger of the value here and a little further out, since a
derivative passes through 0. The optional argument is the number of points in each range; the checked-in file has 8.
"""

import random
import sys
from collections.abc import Callable
from pathlib import Path

import mpmath as mp
from mpmath import mpf

mp.mp.dps = 160
draw = random.Random(1)

# A width that stands for the limit at 0, and the step of a central difference.
NOTHING, STEP = mpf(10)**-30, mpf(10)**-50


def gaussian(x: mpf, mid: mpf, sigma: mpf) -> mpf:
    return mp.npdf(x, mid, abs(sigma))


def lorentzian(x: mpf, mid: mpf, hwhm: mpf) -> mpf:
    return abs(hwhm) / mp.pi / ((x - mid)**2 + hwhm**2)


def pseudovoigt(x: mpf, mid: mpf, hwhm: mpf, eta: mpf) -> mpf:
    return eta * lorentzian(x, mid, hwhm) + (1 - eta) * gaussian(x, mid, hwhm / mp.sqrt(2 * mp.ln2))


def faddeeva(z: mp.mpc) -> mp.mpc:
    """Near the real axis, Kummer's function is far quicker, and the Gaussian is a term of its own."""
    if z.imag > 5:
        return mp.exp(-z * z) * mp.erfc(-1j * z)
    return mp.exp(-z * z) + 2j * z / mp.sqrt(mp.pi) * mp.hyp1f1(1, 1.5, -z * z)


def voigt(x: mpf, mid: mpf, sigma: mpf, hwhm: mpf) -> mpf:
    """At a half width of 0, the derivative is that from above."""
    z = mp.mpc(x - mid, hwhm if abs(hwhm) < 2 * STEP else abs(hwhm)) / (abs(sigma) * mp.sqrt(2))
    return faddeeva(z).real / (abs(sigma) * mp.sqrt(2 * mp.pi))


def emg(x: mpf, mid: mpf, sigma: mpf, tau: mpf) -> mpf:
    after, sigma, tau = (x - mid) * mp.sign(tau), abs(sigma), abs(tau)
    return mp.exp((sigma / tau)**2 / 2 - after / tau) * mp.erfc((sigma / tau - after / sigma) / mp.sqrt(2)) / (2 * tau)


def size(low: float, high: float) -> float:
    return draw.choice((-1, 1)) * 10 ** draw.uniform(low, high)


def near() -> float:
    return draw.uniform(-6, 6)


# Each range gives x - mid and the widths, in a unit that is drawn too.
PEAKS: dict[Callable[..., mpf], list[Callable[[], tuple[float, ...]]]] = {
    gaussian: [lambda: (near(), size(0, 0.8)), lambda: (6 * near(), 1)],
    lorentzian: [lambda: (size(-3, 8), size(-3, 3))],
    pseudovoigt: [lambda: (size(-2, 3), size(-1, 1), draw.random()), lambda: (5 * near(), 1, 1e-250)],
    voigt: [
        lambda: (near(), size(-1, 1), size(-1, 1)), lambda: (size(-3, 12), 1, size(-2, 2)),
        lambda: (size(2, 2.7), 1, size(-2, 2.7)), lambda: (near(), size(-12, 0), 1),
        lambda: (2 * near(), 1, size(-20, 0)), lambda: (near(), 0, 1), lambda: (size(-1, 1.4), 1, 0),
    ],
    emg: [
        lambda: (near(), size(-1, 1), size(-1, 1)), lambda: (5 * near(), 1, size(-3, 0)),
        lambda: (near(), 1, size(-2, -1)), lambda: (near(), 1, size(-20, -3)), lambda: (size(-1, 2.5), size(-12, 0), 1),
        lambda: (size(0, 6), 1, size(3, 12)), lambda: (near(), 0, size(-1, 1)), lambda: (near(), 1, 0),
    ],
}


def outputs(peak: Callable[..., mpf], at: list[mpf]) -> list[mpf]:
    def moved(j: int, by: mpf) -> mpf:
        return peak(*at[:j], at[j] + by, *at[j + 1:])

    return [*((moved(j, STEP) - moved(j, -STEP)) / (2 * STEP) for j in range(1, len(at))), peak(*at)]


def line(peak: Callable[..., mpf], offset: float, *widths: float) -> str:
    unit = abs(size(-6, 6))
    scaled = [w if peak is pseudovoigt and j == 1 else w * unit for j, w in enumerate(widths)]
    mid = unit * near()
    arguments = [mid + offset * unit, mid, *scaled]
    at = [mpf(a) if a or (peak is voigt and j == 3) else NOTHING for j, a in enumerate(arguments)]
    reach = sum(map(abs, scaled[:1] if peak is pseudovoigt else scaled))
    here, further = outputs(peak, at), outputs(peak, [at[0] + mp.sign(offset) * reach / 10, *at[1:]])
    least = max(1e-290, here[-1] / unit * 1e-10 if NOTHING in at else 0)
    sizes = [f"{float(max(abs(a), abs(b), least)):.1e}" for a, b in zip(here, further)]
    results = [f"{float(value)!r} {scale}" for value, scale in zip(here, sizes)]
    return " ".join([peak.__name__, *map(repr, arguments), *results]) + "\n"


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 8
    lines = [line(peak, *sample()) for peak, ranges in PEAKS.items() for sample in ranges for _ in range(count)]
    Path(__file__).with_name("PeakValues.txt").write_text("".join(lines), encoding="ascii", newline="\n")


if __name__ == "__main__":
    main()
