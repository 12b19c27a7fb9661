"""Bad input is refused with its cause, and with the keyword that settles it."""

from typing import Any

import numpy as np
import pytest
import scipy.sparse

import mindist
from codes import HAMMING, SAMPLES

BAD_MATRICES: list[tuple[Any, type[Exception], str]] = [
    ([[1, 2]], ValueError, "field="),
    (scipy.sparse.csr_matrix([[1, 2]]), ValueError, "field="),
    ([[1, 0.5]], ValueError, "0.5"),
    ([[1, float("nan")]], ValueError, "nan"),
    (np.array([[1, np.inf]], np.float16), ValueError, "inf"),
    ([[1, 2**70]], ValueError, str(2**70)),
    (np.array([[2**64 - 1]], np.uint64), ValueError, str(2**64 - 1)),
    ([[1, 1j]], TypeError, "complex"),
    ([[1, None]], TypeError, "NoneType"),
    ([[1, "1"]], TypeError, "integers"),
    (["101", "011"], TypeError, "read"),
    ([[1, 0], [1]], ValueError, "row 1 has 1"),
    ([[1, 0], 1], TypeError, "row 1"),
    ([{0, 1}], TypeError, "set"),
    (np.ones((2, 2, 2)), ValueError, "3 dimensions"),
    (np.ma.masked_array([[1, 1]], [[False, True]]), ValueError, "masked"),
    ([], ValueError, "no columns"),
    (np.zeros((3, 0)), ValueError, "no columns"),
    (7, TypeError, "int"),
    ({0: 1}, TypeError, "dict"),
    (scipy.sparse.coo_matrix((2, 2**40)), ValueError, "limit"),
]

BAD_KEYWORDS: list[tuple[dict[str, Any], type[Exception], str]] = [
    ({"prov": True}, TypeError, "did you mean prove="),
    ({"H": HAMMING}, TypeError, "did you mean parity_check="),
    ({"prove": "no"}, TypeError, "prove= takes True or False"),
    ({"additive": "no"}, TypeError, "additive= takes True or False"),
    ({"seed": -1}, ValueError, "seed=-1"),
    ({"seed": 2**64}, ValueError, "seed="),
    ({"target": 2.5}, ValueError, "whole number"),
    ({"target": 2**32}, ValueError, "4294967295"),
    ({"at_least": True}, TypeError, "at_least="),
    ({"threads": 0}, ValueError, "from 1"),
    ({"runs": 2**31}, ValueError, "runs="),
    ({"time": float("nan")}, ValueError, "time=nan"),
    ({"time": -1}, ValueError, "time=-1"),
    ({"time": [1]}, TypeError, "time="),
    ({"memory": 1}, ValueError, "memory="),
    ({"method": "best"}, ValueError, 'method="best"'),
    ({"method": "walk", "population": 5}, ValueError, 'method="ga"'),
    ({"backend": "gpu"}, ValueError, "backend="),
    ({"side": "x"}, ValueError, "side= is for CSS"),
    ({"shard": (4, 4)}, ValueError, "shard="),
    ({"field": 6}, ValueError, "6"),
    ({"field": 8, "modulus": "x^3+1"}, ValueError, "reducible"),
    ({"progress": 3}, TypeError, "progress="),
    ({"plot": "matrix.txt"}, ValueError, ".svg"),
    ({"generator": HAMMING}, TypeError, "generator= and parity_check="),
    ({"hx": HAMMING}, TypeError, "does not describe"),
    ({"length": 7}, TypeError, "polynomial="),
]


@pytest.mark.parametrize(("matrix", "kind", "cause"), BAD_MATRICES)
def test_bad_matrices(matrix: Any, kind: type[Exception], cause: str) -> None:
    with pytest.raises(kind, match=f"^generator: .*{cause}"):
        mindist.distance(generator=matrix)


@pytest.mark.parametrize(("keywords", "kind", "cause"), BAD_KEYWORDS)
def test_bad_keywords(keywords: dict[str, Any], kind: type[Exception], cause: str) -> None:
    with pytest.raises(kind, match=cause) as caught:
        mindist.distance(parity_check=HAMMING, **keywords)
    assert "--" not in str(caught.value)


def test_nothing_is_guessed() -> None:
    with pytest.raises(TypeError, match="generator=G or parity_check=H"):
        mindist.distance(HAMMING)
    with pytest.raises(TypeError, match="nothing"):
        mindist.distance()
    with pytest.raises(TypeError, match="both hx and hz"):
        mindist.css_distance(HAMMING)
    with pytest.raises(ValueError, match=r"entry \[0, 1\].*not an element of GF\(2\)"):
        mindist.distance(generator=[[1, 2]], field=2)
    with pytest.raises(ValueError, match='modulus="conway"'):
        mindist.distance(generator=[[1, 2]], field=64)
    with pytest.raises(ValueError, match="generator= or parity_check="):
        mindist.read(SAMPLES / "bicycle_144_hx.mtx")


def test_checks_that_are_no_css_code() -> None:
    with pytest.raises(ValueError, match="do not commute"):
        mindist.css_distance([[1, 1, 0]], [[0, 1, 1]])
    with pytest.raises(ValueError, match="different lengths"):
        mindist.css_distance([[1, 1]], [[1, 1, 0]])


def test_a_missing_file() -> None:
    with pytest.raises(FileNotFoundError):
        mindist.read("no such file")


def test_a_role_that_was_only_assumed_is_a_warning() -> None:
    rows = "1 1 0\n0 1 1\n"
    with pytest.warns(RuntimeWarning, match="taken as a generator matrix.*generator=") as caught:
        assert mindist.distance(rows).distance == 2
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(RuntimeWarning, match="generator=") as caught:
        mindist.read_each(f"{rows}\n{rows}")
    assert len(caught) == 2
    with pytest.warns(RuntimeWarning, match="sparse checks.*parity_check="):
        mindist.read(f"11{'0' * 14}\n")


@pytest.mark.filterwarnings("error")
def test_a_role_that_was_given_is_no_warning() -> None:
    assert mindist.distance(generator="1 1 0\n0 1 1\n").distance == 2
    assert mindist.distance("1 1 0\n0 1 1\n", parity_check=True).distance == 3
