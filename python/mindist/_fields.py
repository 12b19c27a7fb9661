"""Agreement between the keywords and the fields that arguments bring along."""

from typing import Any

from . import _foreign
from ._foreign import Field
from ._native import Matrix, Reader


def reader_for(options: dict[str, Any], fields: dict[str, Field] | None = None) -> Reader:
    """`fields` has those of galois's and Sage's objects, by keyword. Nothing may contradict them."""
    options, fields = dict(options), dict(fields or {})
    if "field" in options and (field := _foreign.field_of(options["field"])):
        fields["field"] = field
        del options["field"]
    modulus = options.get("modulus")
    if _foreign.is_sage(modulus) or _foreign.is_a(modulus, "galois", "Poly"):
        options["modulus"] = str(modulus)
    if not fields:
        return Reader(options)
    name, field = next(iter(fields.items()))
    for other, theirs in fields.items():
        if theirs != field:
            raise ValueError(f"{name}= is over {field}, but {other}= gives {theirs}")
    if "field" in options and meaning({"field": options["field"]}).order != field.order:
        raise ValueError(f"{name}= is over {field}; leave out field=")
    if "modulus" in options and meaning(options | {"field": field.order}) != field:
        raise ValueError(f"{name}= is over {field}; leave out modulus=")
    return Reader(options | {"field": field.order, "modulus": field.modulus})


def meaning(options: dict[str, Any]) -> Field:
    """The field that the library makes of `field=` and `modulus=`."""
    reader = Reader({"field": options["field"], "modulus": options.get("modulus")})
    return Field(*Matrix.dense(reader, (0, 1), b"").field)
