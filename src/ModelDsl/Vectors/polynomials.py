#!/usr/bin/env python3
"""Fits the polynomials of the vector functions and writes them to Polynomials.cs, beside this file. Needs mpmath.

Each is a weighted least-squares fit on Chebyshev nodes, which is close to minimax. Coefficients are rounded to
doubles one at a time, lowest first, and the rest are fitted again, so that they make up for the rounding.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import mpmath as mp
from mpmath import mpf

mp.mp.dps = 80

Function = Callable[[mpf], mpf]


@dataclass(frozen=True)
class Polynomial:
    name: str
    meaning: str
    low: float
    high: float
    terms: int
    target: Function
    # Turns an error of the polynomial into a relative error of the function that uses it.
    weight: Function
    # Even and odd powers as two chains: half the latency, for a caller that has the square anyway.
    split: bool = False


def of_root(function: Function) -> Function:
    return lambda z: function(mp.sqrt(z))


def of_inverse_root(function: Function) -> Function:
    return lambda w: function(1 / mp.sqrt(w))


def scaled_erfc(t: mpf) -> mpf:
    a = 4 * (1 + t) / (1 - t)
    return (1 + 2 * a) * mp.exp(a * a) * mp.erfc(a) - 1


def sinc_slope(x: mpf) -> mpf:
    return (mp.cos(x) - mp.sinc(x)) / x


def stirling_rest(a: mpf) -> mpf:
    return a * (mp.loggamma(a) - (a - 0.5) * mp.log(a) + a - mp.log(2 * mp.pi) / 2)


def branch_lambert(p: mpf) -> mpf:
    return (mp.lambertw((p * p / 2 - 1) / mp.e).real + 1) / p


def bessel_polynomials(n: int) -> list[Polynomial]:
    """Those of order n. A variable that runs from -1 to 1 keeps the terms from cancelling."""
    def inner(function: Function) -> Function:
        return lambda t: function(mp.sqrt(8 * (t + 1)))

    def outer(function: Function) -> Function:
        return lambda t: function(mp.sqrt(32 / (t + 1)))

    def hankel(a: mpf) -> mp.mpc:
        return mp.hankel1(n, a) * mp.sqrt(mp.pi * a / 2) * mp.expj((2 * n + 1) * mp.pi / 4 - a)

    def regular_y(a: mpf) -> mpf:
        return (mp.bessely(n, a) - 2 / mp.pi * (mp.log(a) * mp.besselj(n, a) - n / a)) / a**n

    def regular_k(a: mpf) -> mpf:
        return (mp.besselk(n, a) + (-1)**n * mp.log(a) * mp.besseli(n, a) - n / a) / a**n

    def scaled_i(t: mpf) -> mpf:
        a = 16 / (t + 1)
        return mp.besseli(n, a) * mp.sqrt(a) * mp.exp(-a)

    def scaled_k(t: mpf) -> mpf:
        a = 4 / (t + 1)**2
        return mp.besselk(n, a) * mp.sqrt(a) * mp.exp(a)

    order, lead, times = "₀₁"[n], ("1 + a²", "a/2 + a³")[n], ("", "a ")[n]
    wave = f"H{order}(a) √(πa/2) e^-i(a - {('π/4', '3π/4')[n]})"
    return [
        Polynomial(f"Besselj{n}", f"J{order}(a) = {lead} P(a²/8 - 1)", -1, 1, 12,
                   inner(lambda a: (mp.besselj(n, a) / a**n - 0.5**n) / a**2), inner(lambda a: a**(2 + n))),
        Polynomial(f"Bessely{n}", f"Y{order}(a) = 2/π (J{order}(a) log a{('', ' - 1/a')[n]}) + {times}P(a²/8 - 1)",
                   -1, 1, 13, inner(regular_y), inner(lambda a: a**n)),
        Polynomial(f"HankelReal{n}", f"Re {wave} = P(32/a² - 1)", -1, 1, 23,
                   outer(lambda a: hankel(a).real), lambda t: 1),
        Polynomial(f"HankelImaginary{n}", f"Im {wave} = P(32/a² - 1)/a", -1, 1, 23,
                   outer(lambda a: hankel(a).imag * a), outer(lambda a: 1 / a)),
        Polynomial(f"Besseli{n}", f"I{order}(a) = {lead} P(a²)", 0, 64, 15,
                   of_root(lambda a: (mp.besseli(n, a) / a**n - 0.5**n) / a**2),
                   of_root(lambda a: a**(2 + n) / mp.besseli(n, a))),
        Polynomial(f"ScaledBesseli{n}", f"I{order}(a) √a e^-a = P(16/a - 1)", -1, 1, 25, scaled_i, lambda t: 2.5),
        Polynomial(f"Besselk{n}", f"K{order}(a) = {('-I₀(a) log a', 'I₁(a) log a + 1/a')[n]} + {times}P(a²)", 0, 1, 8,
                   of_root(regular_k), lambda z: 2),
        Polynomial(f"ScaledBesselk{n}", f"K{order}(a) √a e^a = P(2/√a - 1)", -1, 1, 28, scaled_k, lambda t: 1),
    ]


POLYNOMIALS = [
    Polynomial("Exp", "e^x = 1 + x + x² P(x)", -0.3466, 0.3466, 10,
               lambda r: (mp.expm1(r) - r) / r**2, lambda r: r**2 / mp.expm1(r), split=True),
    Polynomial("Log", "2 atanh s = 2s + s³ P(s²)", 0, 0.02944, 7,
               of_root(lambda s: 2 * (mp.atanh(s) - s) / s**3), lambda z: z / 2),
    Polynomial("LogExtended", "2 atanh s = 2s + 2s³/3 + s⁵ P(s²)", 0, 0.02944, 8,
               of_root(lambda s: 2 * (mp.atanh(s) - s - s**3 / 3) / s**5), lambda z: z**2 / 2),
    Polynomial("Sin", "sin r = r + r³ P(r²)", 0, 0.735, 6,
               of_root(lambda r: (mp.sin(r) - r) / r**3), of_root(lambda r: r**3 / mp.sin(r))),
    Polynomial("Cos", "cos r = 1 + r² P(r²)", 0, 0.735, 7,
               of_root(lambda r: (mp.cos(r) - 1) / r**2), of_root(lambda r: r**2 / mp.cos(r))),
    Polynomial("Atan", "atan t = t + t³ P(t²)", 0, 0.1716, 11,
               of_root(lambda t: (mp.atan(t) - t) / t**3), lambda z: z),
    Polynomial("SincSlope", "sinc′ t = t P(t²)", 0, 4, 11, of_root(lambda t: sinc_slope(t) / t), lambda z: 4),
    Polynomial("SincCurvature", "sinc″ t = P(t²)", 0, 4, 11,
               of_root(lambda t: -mp.sinc(t) - 2 * sinc_slope(t) / t), lambda z: 4),
    Polynomial("Erf", "erf a = a + a P(a²)", 0, 1, 13, of_root(lambda a: mp.erf(a) / a - 1), lambda z: 1),
    Polynomial("Erfc", "(1 + 2a) exp(a²) erfc a = 1 + P((a - 4)/(a + 4))", -0.78, 0.75, 22, scaled_erfc, lambda t: 1),
    Polynomial("Lgamma", "log Γ(2 + x) = x P(x)", -0.5, 0.5, 19, lambda u: mp.loggamma(2 + u) / u, lambda u: 2),
    Polynomial("Stirling", "log Γ(a) = (a - ½) log a - a + ½ log 2π + P(1/a²)/a", 0, 0.00182, 5,
               of_inverse_root(stirling_rest), mp.sqrt),
    Polynomial("Digamma", "ψ(a) = log a - 1/2a + P(1/a²)/a²", 0, 0.01, 6,
               of_inverse_root(lambda a: (mp.psi(0, a) - mp.log(a) + 1 / (2 * a)) * a**2), lambda w: w),
    Polynomial("Trigamma", "ψ′(a) = 1/a + 1/2a² + P(1/a²)/a³", 0, 0.01, 7,
               of_inverse_root(lambda a: (mp.psi(1, a) - 1 / a - 1 / (2 * a**2)) * a**3), lambda w: w),
    Polynomial("Lambertw", "W((x²/2 - 1)/e) = -1 + x P(x)", 0, 0.81, 17, branch_lambert, lambda p: 3 * p),
    *bessel_polynomials(0),
    *bessel_polynomials(1),
]


def fit(polynomial: Polynomial) -> tuple[list[float], float]:
    """Returns the coefficients, lowest first, and the largest weighted error on the nodes."""
    count = 6 * polynomial.terms
    middle, half = mpf(polynomial.high + polynomial.low) / 2, mpf(polynomial.high - polynomial.low) / 2
    nodes = [middle + half * mp.cospi(mpf(2 * i + 1) / (2 * count)) for i in range(count)]
    columns = [[polynomial.weight(x) * (x / half)**k for x in nodes] for k in range(polynomial.terms)]
    gram = mp.matrix([[mp.fdot(a, b) for b in columns] for a in columns])
    rest = [polynomial.weight(x) * polynomial.target(x) for x in nodes]
    coefficients: list[float] = []
    for k, column in enumerate(columns):
        solution = mp.lu_solve(gram[k:, k:], mp.matrix([mp.fdot(c, rest) for c in columns[k:]]))
        coefficients.append(float(solution[0] / half**k))
        rest = [r - coefficients[k] * half**k * c for r, c in zip(rest, column)]
    return coefficients, float(max(abs(r) for r in rest))


def horner(name: str, variable: str, coefficients: list[float]) -> list[str]:
    first, *rest = (repr(c) for c in reversed(coefficients))
    lines = [f"T {name} = {first};"]
    while len(rest) >= 4:
        lines += [f"{name} = T.Horner({name}, {variable},", f"    {', '.join(rest[:4])});"]
        rest = rest[4:]
    return lines + [f"{name} = T.Horner({name}, {variable}, {c});" for c in rest]


def method(polynomial: Polynomial) -> str:
    coefficients, error = fit(polynomial)
    if polynomial.split:
        parameters = "T x, T square"
        body = horner("even", "square", coefficients[::2]) + horner("odd", "square", coefficients[1::2])
        body.append("return T.MultiplyAdd(odd, x, even);")
    else:
        parameters = "T x"
        body = horner("p", "x", coefficients) + ["return p;"]
    lines = [
        f"/// <summary>{polynomial.meaning}.</summary>",
        f"/// <remarks>For {polynomial.low} ≤ x ≤ {polynomial.high}, with an error of {error:.1e}.</remarks>",
        "[MethodImpl(MethodImplOptions.AggressiveInlining)]",
        f"public static T {polynomial.name}<T>({parameters}) where T : unmanaged, ILanes<T>",
        "{", *(f"    {line}" for line in body), "}",
    ]
    return "".join(f"    {line}\n" for line in lines)


def main() -> None:
    methods = "\n".join(method(polynomial) for polynomial in POLYNOMIALS)
    Path(__file__).with_name("Polynomials.cs").write_text(
        "// Written by polynomials.py. Change that script and run it, rather than editing this file.\n"
        "using System.Runtime.CompilerServices;\n\nnamespace ModelDsl.Vectors;\n\n"
        "/// <summary>The polynomial P of each function in <see cref=\"Lanes\"/>.</summary>\n"
        f"internal static class Polynomials\n{{\n{methods}}}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
