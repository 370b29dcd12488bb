"""Fits a*exp(-k*x) + c with ODRPACK, at its default tolerances: odr_peer.py INPUT OUTPUT.

Both files are raw doubles. The input holds the repeats, the sigmas of x and y, the start, x and y; the output each
repeat's milliseconds, then the parameters.
"""
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy import odr

Array = NDArray[np.float64]


def curve(p: Array, x: Array) -> Array:
    return p[0] * np.exp(-p[1] * x) + p[2]


def by_parameters(p: Array, x: Array) -> Array:
    jacobian = np.ones((3, x.size))
    np.exp(-p[1] * x, out=jacobian[0])
    np.multiply(-p[0] * x, jacobian[0], out=jacobian[1])
    return jacobian


def by_input(p: Array, x: Array) -> Array:
    return -p[0] * p[1] * np.exp(-p[1] * x)


def main(source: str, target: str) -> None:
    numbers = np.fromfile(source)
    repeats, sigma_x, sigma_y = numbers[:3]
    x, y = np.split(numbers[6:], 2)
    times: list[float] = []
    values = numbers[3:6]
    for _ in range(int(repeats)):
        began = time.perf_counter()
        data = odr.Data(x, y, wd=sigma_x**-2, we=sigma_y**-2)
        fit = odr.ODR(data, odr.Model(curve, by_parameters, by_input), numbers[3:6])
        fit.set_job(deriv=3)
        values = fit.run().beta
        times.append(1000 * (time.perf_counter() - began))
    np.concatenate([times, values]).tofile(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
