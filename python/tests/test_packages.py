"""The objects of galois, Sage and qLDPC, with those packages as the reference."""

from typing import Any

import galois
import numpy as np
import pytest
import qldpc
import sage.all__sagemath_modules as sage

import mindist
from codes import HAMMING, MODULUS_MATTERS, random_matrix


def galois_field(order: int, modulus: str | None = None) -> Any:
    return galois.GF(order, irreducible_poly=modulus, compile="python-calculate")


def sage_field(p: int, modulus: list[int]) -> Any:
    return sage.GF(p ** (len(modulus) - 1), "a", modulus=sage.GF(p)["x"](modulus))


def test_galois_arrays_bring_their_modulus() -> None:
    field = galois_field(8, "x^3+x^2+1")
    matrix = field(MODULUS_MATTERS)
    for held in matrix, list(matrix), [list(row) for row in matrix]:
        result = mindist.distance(generator=held)
        assert (result.q, result.modulus, result.k) == (8, 13, 2)
    assert mindist.distance(generator=MODULUS_MATTERS, field=field).modulus == 13
    assert mindist.distance(generator=matrix, field=8, modulus=field.irreducible_poly).k == 2
    assert mindist.css_distance(field([[1, 1]]), [[2, 2]]).modulus == 13


def test_galois_agrees_that_the_word_is_in_the_code() -> None:
    field = galois_field(8, "x^3+x^2+1")
    checks = field(random_matrix(5, 10, 8))
    word = field(mindist.distance(parity_check=checks).codeword)
    assert word.any() and not (checks * word).sum(axis=1).any()


def test_a_field_is_never_overridden() -> None:
    ours, theirs = galois_field(8)([[1, 2]]), galois_field(8, "x^3+x^2+1")([[1, 2]])
    with pytest.raises(ValueError, match="leave out field="):
        mindist.distance(generator=ours, field=16)
    with pytest.raises(ValueError, match="leave out modulus="):
        mindist.distance(generator=theirs, modulus="conway")
    with pytest.raises(ValueError, match="modulus 11.*modulus 13"):
        mindist.css_distance(ours, theirs)
    with pytest.raises(ValueError, match="modulus 11.*modulus 13"):
        mindist.distance(generator=[ours[0], theirs[0]])


@pytest.mark.parametrize("is_sparse", [False, True])
@pytest.mark.parametrize("modulus", [(2, [1, 0, 1, 1]), (3, [1, 0, 1]), (5, [0, 1]), (2, [0, 1])])
def test_sage_matrices(modulus: tuple[int, list[int]], is_sparse: bool) -> None:
    field = sage_field(*modulus) if len(modulus[1]) > 2 else sage.GF(modulus[0])
    integers = random_matrix(4, 9, int(field.order())).tolist()
    rows = [[field.from_integer(entry) for entry in row] for row in integers]
    checks = sage.matrix(field, rows, sparse=is_sparse)
    for held in checks, checks.rows(), rows:
        assert np.asarray(mindist.Code(parity_check=held)).tolist() == integers
        result = mindist.distance(parity_check=held)
        word = sage.vector(field, [field.from_integer(entry) for entry in result.codeword or []])
        assert result.q == field.order() and word and not checks * word


def test_polynomials_bring_their_field() -> None:
    ternary = galois.Poly([1, 1], field=galois_field(3))
    assert mindist.distance(polynomial=ternary, length=4).q == 3
    field = sage_field(2, [1, 0, 1, 1])
    x, a = field["x"].gen(), field.gen()
    generator = (x - a) * (x - a**2) * (x - a**3)
    result = mindist.distance(polynomial=generator, length=7)
    word = field["x"]([field.from_integer(entry) for entry in result.codeword or []])
    assert (result.modulus, result.k, result.distance) == (13, 4, 4) and word % generator == 0


def test_sage_codes_and_numbers() -> None:
    golay = sage.codes.GolayCode(sage.GF(3))
    assert mindist.distance(golay, seed=sage.Integer(2), time=sage.RR(60)).distance == 6
    assert mindist.distance(generator=golay).distance == golay.minimum_distance()
    assert mindist.distance(parity_check=sage.matrix(sage.ZZ, HAMMING)).distance == 3
    integers = [[sage.Integer(entry) for entry in row] for row in MODULUS_MATTERS]
    assert mindist.distance(generator=integers, field=sage.Integer(8)).k == 1
    assert mindist.distance(generator=integers, field=sage_field(2, [1, 0, 1, 1])).k == 2
    with pytest.raises(ValueError, match="rings"):
        mindist.distance(generator=sage.matrix(sage.Zmod(4), HAMMING))
    with pytest.raises(ValueError, match="1/2"):
        mindist.distance(generator=sage.matrix(sage.QQ, [[1, sage.QQ((1, 2))]]))


def test_qldpc_classical_and_css_codes() -> None:
    hamming = qldpc.codes.HammingCode(4)
    assert (
        mindist.distance(hamming).distance == mindist.distance(parity_check=hamming).distance == 3
    )
    surface = qldpc.codes.SurfaceCode(3, 5)
    for result in mindist.distance(surface), mindist.css_distance(surface):
        assert result.x and result.z and (result.n, result.k) == (15, 1)
        sides = [surface.get_distance(qldpc.objects.Pauli[name]) for name in "XZ"]
        assert [result.x.distance, result.z.distance] == sides and sorted(sides) == [3, 5]
