#!/usr/bin/env python3
"""Writes the numbers that the vector functions loop over to Coefficients.cs, beside this file. Needs mpmath."""

import textwrap
from collections.abc import Callable
from pathlib import Path

import mpmath as mp
from mpmath import mpf

mp.mp.dps = 40


def table(name: str, meaning: str, values: list[mpf]) -> str:
    numbers = " ".join(f"{float(value)!r}," for value in values)
    rows = textwrap.fill(numbers, 120, initial_indent=" " * 8, subsequent_indent=" " * 8, break_on_hyphens=False)
    return (f"    /// <summary>{meaning}.</summary>\n"
            f"    public static ReadOnlySpan<double> {name} =>\n    [\n{rows}\n    ];\n")


def faddeeva(z: mp.mpc) -> mp.mpc:
    return mp.exp(-z * z) * mp.erfc(-1j * z)


def weideman(function: Callable[[mp.mpc, mp.mpc], mp.mpc]) -> list[mpf]:
    """The Taylor series in Z = (5.5 + iz)/(5.5 - iz) of a function of z and 5.5 - iz, from its values at real z."""
    angles = [mp.pi * (j + 0.5) / 128 for j in range(128)]
    values = [function(z, 5.5 - 1j * z) for z in (5.5 * mp.tan(angle / 2) for angle in angles)]
    return [mp.fsum((v * mp.expj(-k * a)).real for v, a in zip(values, angles)) / 128 for k in range(44)]


def asymptotic(order: int) -> list[mpf]:
    return [mp.fac2(2 * (n + order) - 1) / 2**n / mp.sqrt(mp.pi) for n in range(24)]


def main() -> None:
    nodes, weights = mp.gauss_quadrature(28, "legendre01")
    bell = [mp.exp(-(mpf(k) / 4)**2) / mp.pi / (1 if k else 2) for k in range(28)]
    tables = "\n".join([
        table("LegendreNodes", "The nodes of the Gauss-Legendre rule from 0 to 1", list(nodes)),
        table("LegendreWeights", "The weights of that rule", list(weights)),
        table("Bell", "exp(-t²)/π at t = 0, ¼, ½ and so on. The first is halved, since it has no mirror image", bell),
        table("FaddeevaCore", "w(z) = (P(Z)/d + 1/√π)/d, with d = 5.5 - iz and Z = (5.5 + iz)/d",
              weideman(lambda z, d: (faddeeva(z) * d - 1 / mp.sqrt(mp.pi)) * d)),
        table("FaddeevaSlopeCore", "w′(z) = i P(Z)/d²",
              weideman(lambda z, d: (2 / mp.sqrt(mp.pi) + 2j * z * faddeeva(z)) * d * d)),
        table("FaddeevaWing", "w(z) = i P(1/z²)/z, from |z| = 8 on", asymptotic(0)),
        table("FaddeevaSlopeWing", "w′(z) = -i P(1/z²)/z², from |z| = 8 on", asymptotic(1)),
    ])
    Path(__file__).with_name("Coefficients.cs").write_text(
        "// Written by tables.py. Change that script and run it, rather than editing this file.\n"
        "namespace ModelDsl.Vectors;\n\n"
        "/// <summary>Nodes, weights and terms that functions of <see cref=\"Lanes\"/> loop over.</summary>\n"
        f"internal static class Coefficients\n{{\n{tables}}}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
