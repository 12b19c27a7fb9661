"""Every way of holding a matrix gives the same code."""

import array
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import scipy.sparse

import mindist
from codes import HAMMING, MODULUS_MATTERS, least_weight, random_matrix

TYPES = [
    "?",
    "i1",
    "u1",
    "i2",
    "u2",
    "i4",
    "u4",
    "i8",
    "u8",
    ">i4",
    ">u8",
    "f2",
    "f4",
    "f8",
    ">f8",
    "g",
    "O",
]


def seen(matrix: Any, **options: Any) -> Any:
    """The matrix as the library has it."""
    return np.asarray(mindist.Code(generator=matrix, **options)).tolist()


@pytest.mark.parametrize("dtype", TYPES)
def test_every_type_order_and_stride(dtype: str) -> None:
    plain = random_matrix(10, 30)
    typed = plain.astype(dtype)
    assert seen(typed) == seen(np.asfortranarray(typed)) == plain.tolist()
    assert seen(typed[::-2, 1::3]) == plain[::-2, 1::3].tolist()
    assert seen(typed.T) == seen(typed, transpose=True) == plain.T.tolist()
    assert seen(np.broadcast_to(typed[0], (2, 30))) == [plain[0].tolist()] * 2


def test_sequences() -> None:
    assert seen(tuple(map(tuple, HAMMING))) == seen(iter(HAMMING)) == HAMMING
    assert seen(list(np.array(HAMMING))) == seen([array.array("b", r) for r in HAMMING]) == HAMMING
    assert seen([[True, 0.0, Fraction(1), np.int8(1)]]) == [[1, 0, 1, 1]]
    assert seen([1, 1, 0]) == seen(np.array([1, 1, 0])) == [[1, 1, 0]]


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("family", ["matrix", "array"])
def test_scipy(layout: str, family: str) -> None:
    plain = random_matrix(4, 9, q=5)
    assert seen(getattr(scipy.sparse, f"{layout}_{family}")(plain), field=5) == plain.tolist()


def test_scipy_sums_repeated_entries_as_integers_and_is_left_alone() -> None:
    matrix = scipy.sparse.coo_matrix(([1, 1, 0], ([0, 0, 0], [1, 1, 2])), shape=(1, 3))
    assert seen(matrix, field=4) == [[0, 2, 0]]
    assert matrix.nnz == 3


def test_a_sparse_matrix_is_never_made_dense() -> None:
    n = 1_100_000
    checks = scipy.sparse.eye(n - 1, n, dtype=np.int8) + scipy.sparse.eye(n - 1, n, 1)
    assert f"{n - 1} x {n} parity-check" in repr(mindist.Code(parity_check=checks))


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_against_brute_force(p: int) -> None:
    for seed in range(10):
        generator = random_matrix(4, 12, p, seed)
        result = mindist.distance(generator=generator, field=p, prove=True)
        assert result.distance == least_weight(generator, p)
        assert np.count_nonzero(result.codeword or []) == result.distance


def test_the_role_field_and_modulus_are_as_given() -> None:
    assert mindist.distance(parity_check=HAMMING).distance == 3
    assert mindist.distance(generator=HAMMING).distance == 4
    assert mindist.distance(generator=[[1, 1]], gauge=np.False_).kind == "linear"  # type: ignore[arg-type]
    assert seen([[1, -1]], field="GF(5)") == [[1, 4]]
    assert mindist.distance(generator=MODULUS_MATTERS, field=8).k == 1
    assert mindist.distance(generator=MODULUS_MATTERS, field="2^3", modulus="x^3+x^2+1").k == 2
    assert mindist.distance(generator=MODULUS_MATTERS, field=8, modulus=13).modulus == 13


def test_empty_matrices() -> None:
    nothing = mindist.distance(generator=np.zeros((0, 5), int))
    assert (nothing.k, nothing.upper_bound, nothing.distance) == (0, None, None)
    assert not nothing.is_at_least(1)
    assert mindist.distance(parity_check=np.zeros((0, 5))).distance == 1
    repetition = mindist.css_distance([], [[1, 1, 0], [0, 1, 1]])
    assert repetition.x and repetition.z
    assert (repetition.x.distance, repetition.z.distance, repetition.distance) == (3, 1, 1)


def test_shifts_and_polynomials() -> None:
    assert seen([[0, -1, 1]], circulant=2) == [[1, 0, 0, 0, 0, 1], [0, 1, 0, 0, 1, 0]]
    assert mindist.distance(polynomial="x^11+x^9+x^7+x^6+x^5+x+1", length=23).distance == 7
    assert mindist.distance(polynomial="[1 1 0 1]", coefficients="ascending", length=7).k == 4
    assert mindist.distance(crc=0x11021, data_bits=64).distance == 4
    hamming = mindist.distance(crc="x^3+x+1", data_bits=4, count=True)
    assert hamming.counts == [{"weight": 3, "words": 7, "exact": True}]
    assert mindist.distance(polynomial="x^2+x+2", length=4, constant=-1, field=3).distance == 3
