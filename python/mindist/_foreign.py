"""The objects of galois, Sage and qLDPC. None of those is imported: a user who has one did that."""

from __future__ import annotations

import sys
from typing import Any, NamedTuple


class Field(NamedTuple):
    """A finite field, in the integers that the library uses."""

    order: int
    modulus: int | None

    def __str__(self) -> str:
        return f"GF({self.order})" + (f" with modulus {self.modulus}" if self.modulus else "")


def is_a(value: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_galois(value: object) -> bool:
    return is_a(value, "galois", "FieldArray")


def is_sage(value: object) -> bool:
    return is_a(value, "sage.structure.element", "Element")


def galois_field(field: Any) -> Field:
    return Field(field.order, int(field.irreducible_poly) if field.degree > 1 else None)


def sage_field(ring: Any) -> Field | None:
    """`None` for a ring of characteristic 0, whose entries must be integers."""
    if ring.characteristic() == 0:
        return None
    if not (ring.is_finite() and ring.is_field()):
        raise ValueError(f"{ring} is not a finite field, and codes over rings are not supported")
    order, p = int(ring.order()), int(ring.characteristic())
    if order == p:
        return Field(order, None)
    if ring.base_ring().order() != p:
        raise ValueError(f"{ring} is not built on its prime field; change the ring to GF({order})")
    return Field(order, from_digits(ring.modulus().list(), p))


def sage_integers(ring: Any, elements: list[Any]) -> list[Any]:
    """The integers that stand for elements of a ring."""
    field = sage_field(ring)
    if field is None:
        return elements
    if field.modulus is None:
        return [int(ring(element)) for element in elements]
    p, elements = int(ring.characteristic()), [ring(element) for element in elements]
    known = {element: from_digits(element.polynomial().list(), p) for element in set(elements)}
    return [known[element] for element in elements]


def polynomial(value: Any) -> tuple[str, Field | None]:
    """The text of a polynomial, and its field if it has one."""
    if is_a(value, "galois", "Poly"):
        field: Field | None = galois_field(value.field)
        coefficients = value.coeffs.tolist()[::-1]
    elif is_a(value, "sage.rings.polynomial.polynomial_element", "Polynomial"):
        field = sage_field(value.base_ring())
        coefficients = sage_integers(value.base_ring(), value.list())
    elif isinstance(value, str):
        return value, None
    else:
        raise TypeError(f"polynomial= takes text such as 'x^3+x+1', not {type(value).__name__}")
    terms = [f"{factor}*x^{power}" for power, factor in enumerate(coefficients) if factor]
    return "+".join(terms).replace("+-", "-") or "0", field


def from_digits(digits: list[Any], base: int) -> int:
    return sum(int(digit) * base**place for place, digit in enumerate(digits))


def field_of(value: object) -> Field | None:
    """The field that an object is, if it is one."""
    if is_a(value, "sage.structure.parent", "Parent"):
        return sage_field(value)
    is_class = isinstance(value, type) and hasattr(value, "irreducible_poly")
    return galois_field(value) if is_class else None


def is_subsystem_code(code: Any) -> bool:
    return is_a(code, "qldpc.codes", "QuditCode") and bool(code.is_subsystem_code)


def describe(code: Any) -> dict[str, Any] | None:
    """The keywords for another package's code, or `None` if it is no such thing."""
    if is_subsystem_code(code):
        return {"stabilizers": code.matrix, "gauge": True}
    if is_a(code, "qldpc.codes", "CSSCode"):
        return {"hx": code.matrix_x, "hz": code.matrix_z}
    if is_a(code, "qldpc.codes", "QuditCode"):
        return {"stabilizers": code.matrix}
    if is_a(code, "qldpc.codes", "ClassicalCode"):
        return {"parity_check": code.matrix}
    if is_a(code, "galois", "BCH") or is_a(code, "galois", "ReedSolomon"):
        return {"generator": code.G}
    if is_a(code, "sage.coding.abstract_code", "AbstractCode"):
        if code.metric() != "Hamming" or not hasattr(code, "generator_matrix"):
            raise ValueError(f"{code} is not a linear code in the Hamming metric")
        return {"generator": code.generator_matrix()}
    if is_a(code, "stim", "Circuit") or is_a(code, "stim", "DetectorErrorModel"):
        return {"circuit": code}
    return None
