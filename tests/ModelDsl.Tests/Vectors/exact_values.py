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


def faddeeva(x: mpf, y: mpf) -> mp.mpc:
    z = mp.mpc(x, y)
    with mp.workdps(400 if y < 1e-30 else 90):
        return mp.exp(-z * z) * mp.erfc(-1j * z)


def faddeeva_slope(x: mpf, y: mpf) -> mp.mpc:
    return 2j / mp.sqrt(mp.pi) - 2 * mp.mpc(x, y) * faddeeva(x, y)


def gamma_tail(a: mpf, x: mpf) -> mpf:
    """P below a, and P - 1 above it, each with all its digits."""
    if a > 5000:
        side, width = (-1 if x < a else 1), 1 / (abs(x - a) + mp.sqrt(x))
        integral = mp.quad(lambda t: mp.exp(a * side * width * t - x * mp.expm1(side * width * t)), [0, 8, 32, 200])
        return -side * width * integral * mp.exp(a * mp.log(x) - x - mp.loggamma(a))
    return mp.gammainc(a, 0, x, regularized=True) if x < a else -mp.gammainc(a, x, regularized=True)


def gamma_slope(a: mpf, x: mpf) -> mpf:
    step = a * mpf(10)**-20
    return (gamma_tail(a + step, x) - gamma_tail(a - step, x)) / (2 * step)


def around_mean(shape: Range, sigmas: float) -> tuple[float, float]:
    a = shape()
    return a, abs(a + draw.uniform(-sigmas, sigmas) * math.sqrt(a))


def pair(first: Range, second: Range) -> Callable[[], tuple[float, float]]:
    return lambda: (first(), second())


WAVES = [decades(-300, 0), even(0, 4), even(4, 30), decades(1, 18), decades(18, 300)]
RISING = [SMALL, even(-8, 8), even(8, 30), signed(even(30, 713.9))]
FALLING = [decades(-300, 0), even(0, 1), even(1, 4), even(4, 40), even(40, 745)]
SHAPES = [pair(decades(-12, 0), decades(-20, 2)), pair(even(0, 5), even(0, 8)), pair(even(0, 30), decades(-10, 2.8)),
          lambda: around_mean(decades(1, 3), 3), lambda: around_mean(decades(1, 3.5), 25),
          lambda: around_mean(decades(3, 14), 3), lambda: around_mean(decades(3, 14), 35)]
PLANE = [pair(even(-7, 7), even(0, 7)), pair(even(-10, 10), decades(-18, 0)), pair(even(-27, 27), lambda: 0.0),
         pair(SMALL, decades(-6, 1)), pair(signed(decades(0, 8)), decades(-8, 8)),
         pair(even(4, 10), decades(-1.7, -1)), pair(even(7, 12), decades(-9, -5))]
SPECIAL_UNARY: dict[str, tuple[Callable[[mpf], mpf], list[Range]]] = {
    "Coth": (mp.coth, GROWING),
    "Sech": (mp.sech, [*GROWING, even(710, 746)]),
    "Normcdf": (mp.ncdf, [SMALL, even(-2, 2), even(-9, 9), even(-38.5, -9)]),
    "Lambertw": (lambda x: mp.lambertw(x).real, [
        signed(decades(-25, -0.5)), decades(-16, -1, offset=-1 / math.e), even(-0.36, 0), even(0, 10),
        decades(1, 308)]),
    "Besselj0": (mp.j0, [signed(size) for size in WAVES]),
    "Besselj1": (lambda x: mp.besselj(1, x), [signed(size) for size in WAVES]),
    "Bessely0": (lambda x: mp.bessely(0, x), WAVES),
    "Bessely1": (lambda x: mp.bessely(1, x), WAVES),
    "Besseli0": (lambda x: mp.besseli(0, x), RISING),
    "Besseli1": (lambda x: mp.besseli(1, x), RISING),
    "Besselk0": (lambda x: mp.besselk(0, x), FALLING),
    "Besselk1": (lambda x: mp.besselk(1, x), FALLING),
}
SPECIAL_BINARY: dict[str, tuple[Callable[[mpf, mpf], mpf], list[Callable[[], tuple[float, float]]]]] = {
    "LambertwExp": (lambda c, u: mp.lambertw(c * mp.exp(u)).real, [
        pair(decades(-12, 3), even(-40, 40)), pair(decades(-300, 300), even(600, 1500)),
        pair(decades(-12, 3), decades(3, 300)), pair(even(-0.2, 0), even(-5, 0))]),
    "Gammainc": (lambda a, x: gamma_tail(a, x) + (x >= a), SHAPES),
    "GammaincSlope": (gamma_slope, SHAPES),
    "FaddeevaRe": (lambda x, y: faddeeva(x, y).real, PLANE),
    "FaddeevaIm": (lambda x, y: faddeeva(x, y).imag, PLANE),
    "FaddeevaSlopeRe": (lambda x, y: faddeeva_slope(x, y).real, PLANE),
    "FaddeevaSlopeIm": (lambda x, y: faddeeva_slope(x, y).imag, PLANE),
}


def line(name: str, x: float, y: float, exact: mpf) -> str:
    nearest = float(exact)
    return f"{name} {x!r} {y!r} {nearest!r} {float((exact - nearest) / math.ulp(nearest)):.2f}\n"


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 16
    with Path(__file__).with_name("ExactValues.txt").open("w", encoding="ascii", newline="\n") as file:
        for of_one, of_two in (UNARY, BINARY), (SPECIAL_UNARY, SPECIAL_BINARY):
            for name, (unary, ranges) in of_one.items():
                for x in (sample() for sample in ranges for _ in range(count)):
                    file.write(line(name, x, 0, unary(mpf(x))))
            for name, (binary, pairs) in of_two.items():
                for x, y in (sample() for sample in pairs for _ in range(count)):
                    file.write(line(name, x, y, binary(mpf(x), mpf(y))))


if __name__ == "__main__":
    main()
