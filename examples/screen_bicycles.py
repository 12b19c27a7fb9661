"""Screens random bivariate bicycle codes of length 144 for a proven distance of 10 or more.

Such a code has Hx = [A | B] and Hz = [B^T | A^T], where A and B are sums of three monomials in the
shifts x and y of a 12 x 6 torus.
"""

import argparse
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import mindist

WIDTH, HEIGHT = 12, 6
SIZE = WIDTH * HEIGHT
TERMS = 3

Matrix = NDArray[np.uint8]


class Bicycle(NamedTuple):
    name: str
    hx: Matrix
    hz: Matrix


def shift(size: int, places: int) -> Matrix:
    return np.roll(np.eye(size, dtype=np.uint8), places, axis=1)


def bicycles(seed: int) -> Iterator[Bicycle]:
    """Random codes without end. Most choices of A and B encode no qubit, and are left out."""
    exponents = [(i, j) for i in range(WIDTH) for j in range(HEIGHT)]
    monomials = np.array([np.kron(shift(WIDTH, i), shift(HEIGHT, j)) for i, j in exponents])
    # There are logical qubits if A and B have a common root on the torus. Its sides are 3 times a
    # power of 2, so the only candidates are x = w^a and y = w^b, for w in GF(4) = {0, 1, 2, 3}.
    roots = [(0, 1), (1, 0), (1, 1), (1, 2)]
    values = np.array([[1 + (a * i + b * j) % 3 for a, b in roots] for i, j in exponents])
    generator = np.random.default_rng(seed)
    while True:
        terms = np.array([generator.choice(SIZE, TERMS, replace=False) for _ in "AB"])
        if np.bitwise_xor.reduce(values[terms], axis=1).any(axis=0).all():
            continue
        a, b = monomials[terms].sum(axis=1, dtype=np.uint8)
        sums = (" + ".join("x^{}y^{}".format(*exponents[term]) for term in row) for row in terms)
        yield Bicycle("A = {}, B = {}".format(*sums), np.hstack([a, b]), np.hstack([b.T, a.T]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--codes", type=int, default=2000)
    parser.add_argument("--at-least", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    start, passed = time.perf_counter(), 0
    for _, code in zip(range(options.codes), bicycles(options.seed)):
        # Reflecting the torus swaps the X and Z checks, so dX = dZ and one side will do.
        result = mindist.css_distance(code.hx, code.hz, "z", at_least=options.at_least, threads=1)
        if result.z and result.z.is_at_least(options.at_least):
            passed += 1
            bounds = f"{result.z.lower_bound} <= d <= {result.z.upper_bound}"
            print(f"[[{result.n}, {result.k}]]  {bounds}  {code.name}")
    rate = options.codes / (time.perf_counter() - start)
    print(
        f"{passed} of {options.codes} codes have d >= {options.at_least}; {rate:.0f} codes a second"
    )


if __name__ == "__main__":
    main()
