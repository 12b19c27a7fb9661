"""Small codes, and an obvious reference."""

import itertools
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "examples/codes"

# The checks of the [7, 4, 3] code, which generate the [7, 3, 4] code.
HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
FIVE_QUBITS = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
# With x^3+x+1 the rows are dependent, and with x^3+x^2+1 they are not.
MODULUS_MATTERS = [[1, 2, 4], [2, 4, 3]]


def random_matrix(rows: int, columns: int, q: int = 2, seed: int = 1) -> NDArray[np.int64]:
    return np.random.default_rng(seed).integers(q, size=(rows, columns))


def hard_code(length: int = 400) -> NDArray[np.int64]:
    """A generator matrix whose distance no run will prove."""
    return random_matrix(length // 2, length)


def least_weight(generator: Any, p: int) -> int:
    """By listing every word, over a prime field."""
    messages = np.array(list(itertools.product(range(p), repeat=len(generator))))
    weights = np.count_nonzero(messages @ np.array(generator) % p, axis=1)
    return int(weights[weights > 0].min())
