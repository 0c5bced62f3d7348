"""Writes rings.json: the forces in a thick ring bonded to an infinite elastic medium, by Michell's solution."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
PRESSURE, SOIL_POISSON, PIPE_POISSON = 1e5, 0.3, 0.2


def uniform(r: float, modulus: float, poisson: float) -> Floats:
    """Radial stress, radial displacement and hoop stress, for the stress functions r² and ln r."""
    shear, kappa = modulus / (2 * (1 + poisson)), 3 - 4 * poisson
    return np.array([[2, r**-2], [(kappa - 1) * r / (2 * shear), -1 / (2 * shear * r)], [2, -(r**-2)]])


def oval(r: float, modulus: float, poisson: float) -> Floats:
    """Radial and shear stress, both displacements and hoop stress, for r⁴, r², 1 and 1 / r², each times cos 2θ."""
    shear, kappa = modulus / (2 * (1 + poisson)), 3 - 4 * poisson
    stresses = [[0, -2, -4 / r**2, -6 / r**4], [6 * r**2, 2, -2 / r**2, -6 / r**4]]
    moves = [
        [(kappa - 3) * r**3, -2 * r, (kappa + 1) / r, 2 / r**3],
        [(kappa + 3) * r**3, 2 * r, (1 - kappa) / r, 2 / r**3],
    ]
    return np.vstack([stresses, np.array(moves) / (2 * shear), [12 * r**2, 2, 0, 6 / r**4]])


def forces(bore: float, wall: float, pipe: float, soil: float) -> dict[str, object]:
    a, b, lateral = bore / 2, bore / 2 + wall, SOIL_POISSON / (1 - SOIL_POISSON)
    points, weights = np.polynomial.legendre.leggauss(12)
    radii, amplitudes = (a + b) / 2 + wall / 2 * points, []
    # Each order: its functions, the far field's term with its size, and the terms that die away in the soil.
    for order, far, size, dying in [(uniform, 0, -(1 + lateral) / 4, [1]), (oval, 1, (1 - lateral) / 4, [2, 3])]:
        inner, outer, ground = order(a, pipe, PIPE_POISSON), order(b, pipe, PIPE_POISSON), order(b, soil, SOIL_POISSON)
        free = len(dying)
        matrix = np.block([[inner[:free], np.zeros((free, free))], [outer[:-1], -ground[:-1, dying]]])
        terms = np.linalg.solve(matrix, np.r_[np.zeros(free), PRESSURE * size * ground[:-1, far]])[: 2 * free]
        hoop = np.array([order(r, pipe, PIPE_POISSON)[-1] @ terms for r in radii]) * weights * wall / 2
        amplitudes.append([-hoop @ (radii - (a + b) / 2), -hoop.sum()])
    cosines = np.cos(2 * np.radians(np.arange(0, 181, 5)))
    moment, thrust = ([float(f"{x:.6g}") for x in amplitudes[0][k] + amplitudes[1][k] * cosines] for k in (0, 1))
    return {"bore": bore, "wall": wall, "pipe": pipe, "soil": soil, "moment": moment, "thrust": thrust}


if __name__ == "__main__":
    rings = [(2, 0.18, 30e9, 20e6), (0.3, 0.05, 30e9, 5e6), (0.4, 0.01, 3e9, 20e6), (1, 0.02, 0.8e9, 30e6)]
    lines = ",\n".join(json.dumps(forces(*ring)) for ring in rings)
    Path(__file__).with_name("rings.json").write_text(f"[\n{lines}\n]\n")
