#!/usr/bin/env python3
"""Writes ExactValues.txt, beside this file: function, x, y, the nearest double to its value, and what is left in ulps.

Needs mpmath. The optional argument is the number of points drawn from each range; the checked-in file has 16.
"""

import math
import random
import sys
from collections.abc import Callable
from pathlib import Path

import mpmath as mp
from mpmath import mpf

mp.mp.dps = 60
draw = random.Random(1)
Range = Callable[[], float]


def even(low: float, high: float) -> Range:
    return lambda: draw.uniform(low, high)


def decades(low: float, high: float, offset: float = 0) -> Range:
    return lambda: offset + 10 ** draw.uniform(low, high)


def signed(size: Range) -> Range:
    return lambda: draw.choice((-1, 1)) * size()


def quarter_turn() -> float:
    return float(int(10 ** draw.uniform(0, 14)) * mp.pi / 2)


def sinc_slope(x: mpf) -> mpf:
    return (mp.cos(x) - mp.sinc(x)) / x


def trigamma(x: mpf) -> mpf:
    return mp.psi(1, x) if x > 0 else (mp.pi / mp.sinpi(x)) ** 2 - mp.psi(1, 1 - x)


SMALL = signed(decades(-18, 0))
POSITIVE = [even(0.5, 2), even(0, 100), decades(-323, 308), lambda: 1 + SMALL()]
ANGLES = [SMALL, even(-10, 10), signed(decades(1, 9)), signed(decades(9, 15.05)), quarter_turn,
          signed(decades(15, 20)), signed(decades(20, 308))]
UNIT = [SMALL, even(-1, 1), signed(lambda: 1 - decades(-15, -1)())]
GROWING = [SMALL, even(-1, 1), even(-40, 40), signed(even(700, 710.4))]
SINC = [signed(decades(-12, 0)), even(-3, 3), even(-100, 100)]
GAMMA = [SMALL, even(0, 3), even(3, 30), even(30, 171.6), even(-30, 0), even(-180, -30)]

UNARY: dict[str, tuple[Callable[[mpf], mpf], list[Range]]] = {
    "Exp": (mp.exp, [SMALL, even(-2, 2), even(-708, 709.7), even(-746, -708)]),
    "Expm1": (mp.expm1, [SMALL, even(-2, 2), even(-45, 45), even(700, 709.7)]),
    "Sigmoid": (lambda x: 1 / (1 + mp.exp(-x)), [even(-2, 2), even(-40, 40), even(-746, -40)]),
    "Log": (mp.log, POSITIVE),
    "Log2": (lambda x: mp.log(x, 2), POSITIVE),
    "Log10": (mp.log10, POSITIVE),
    "Log1p": (mp.log1p, [SMALL, even(-1, 3), decades(-15, -1, offset=-1), decades(0, 308)]),
    "Sqrt": (mp.sqrt, POSITIVE),
    "Cbrt": (mp.cbrt, POSITIVE),
    "Sin": (mp.sin, ANGLES),
    "Cos": (mp.cos, ANGLES),
    "Tan": (mp.tan, ANGLES),
    "Asin": (mp.asin, UNIT),
    "Acos": (mp.acos, UNIT),
    "Atan": (mp.atan, [SMALL, even(-3, 3), signed(decades(0, 20))]),
    "Sinh": (mp.sinh, GROWING),
    "Cosh": (mp.cosh, GROWING),
    "Tanh": (mp.tanh, GROWING),
    "Asinh": (mp.asinh, [SMALL, even(-3, 3), signed(decades(0, 12)), decades(12, 308)]),
    "Acosh": (mp.acosh, [decades(-15, 0, offset=1), even(1, 4), decades(0, 12), decades(12, 308)]),
    "Atanh": (mp.atanh, UNIT),
    "Sinc": (mp.sinc, SINC),
    "SincSlope": (sinc_slope, SINC),
    "SincCurvature": (lambda x: -mp.sinc(x) - 2 * sinc_slope(x) / x, SINC),
    "Erf": (mp.erf, [SMALL, even(-1.5, 1.5), even(-7, 7)]),
    "Erfc": (mp.erfc, [SMALL, even(-1.5, 1.5), even(-7, 7), even(7, 27.3)]),
    "Erfcx": (lambda x: mp.exp(x * x) * mp.erfc(x), [SMALL, even(-26, 0), even(0, 2), even(2, 40), decades(1, 12)]),
    "Gamma": (mp.gamma, GAMMA),
    "Lgamma": (lambda x: mp.re(mp.loggamma(x)), [*GAMMA, decades(2, 300)]),
    "Digamma": (mp.digamma, [*GAMMA, decades(2, 300)]),
    "Trigamma": (trigamma, [*GAMMA, decades(2, 300)]),
}


def large_power(base: Range) -> tuple[float, float]:
    x = base()
    return x, draw.uniform(-740, 709) / math.log(x)


def point(low: float, high: float) -> tuple[float, float]:
    size = decades(low, high)()
    return size * draw.uniform(-1, 1), size * draw.uniform(-1, 1)


POINTS = [lambda: point(0, 1), lambda: point(-320, 307), lambda: (SMALL(), SMALL())]
BINARY: dict[str, tuple[Callable[[mpf, mpf], mpf], list[Callable[[], tuple[float, float]]]]] = {
    "Pow": (mp.power, [
        lambda: (draw.uniform(0, 100), draw.uniform(-5, 5)),
        lambda: (draw.uniform(-10, 0), float(draw.randint(-50, 50))),
        lambda: large_power(even(0.5, 2)),
        lambda: large_power(decades(-320, 308)),
    ]),
    "Hypot": (mp.hypot, POINTS),
    "Atan2": (mp.atan2, POINTS),
}


def line(name: str, x: float, y: float, exact: mpf) -> str:
    nearest = float(exact)
    return f"{name} {x!r} {y!r} {nearest!r} {float((exact - nearest) / math.ulp(nearest)):.2f}\n"


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 16
    with Path(__file__).with_name("ExactValues.txt").open("w", encoding="ascii", newline="\n") as file:
        for name, (unary, ranges) in UNARY.items():
            for x in (sample() for sample in ranges for _ in range(count)):
                file.write(line(name, x, 0, unary(mpf(x))))
        for name, (binary, pairs) in BINARY.items():
            for x, y in (sample() for sample in pairs for _ in range(count)):
                file.write(line(name, x, y, binary(mpf(x), mpf(y))))


if __name__ == "__main__":
    main()
