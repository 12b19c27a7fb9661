"""Pauli strings and circuits, as the text that the library reads."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from ._foreign import is_a

# Only what is surely one operator. In a file, the library also passes over titles and comments.
PAULI_STRING = re.compile(r"[-+ ]*[IXYZixyz_][IXYZixyz_0-9* ]*")


def is_pauli(value: object) -> bool:
    return isinstance(value, str) or is_a(value, "stim", "PauliString")


def pauli_text(operators: list[Any]) -> str:
    """One operator on each line. Stim's end where their last named qubit does, so they are padded."""
    lengths = [len(one) for one in operators if is_a(one, "stim", "PauliString")]
    width = max(lengths, default=0)
    lines = []
    for place, one in enumerate(operators):
        if not is_pauli(one):
            raise TypeError(
                f"stabilizers: item {place} is {type(one).__name__}, not a Pauli string"
            )
        if not isinstance(one, str):
            one = "".join("IXYZ"[letter] for letter in one).ljust(width, "I")
        if not PAULI_STRING.fullmatch(one.strip()):
            raise ValueError(f"stabilizers: item {place}, {one[:40]!r}, is not a Pauli string")
        lines.append(one.strip())
    return "\n".join(lines)


def load_circuit(path: str) -> Any | None:
    """The circuit in a file, if Stim is installed."""
    try:
        import stim
    except ImportError:
        return None
    return stim.Circuit.from_file(path)


def model_of(circuit_or_model: Any) -> Any:
    if is_a(circuit_or_model, "stim", "DetectorErrorModel"):
        return circuit_or_model
    if is_a(circuit_or_model, "stim", "Circuit"):
        # Probabilities play no part in a distance, so approximating them loses nothing.
        return circuit_or_model.detector_error_model(approximate_disjoint_errors=True)
    raise TypeError(
        "circuit: a stim.Circuit, a stim.DetectorErrorModel or a path is needed, "
        f"not {type(circuit_or_model).__name__}"
    )


def faults(circuit_or_model: Any, support: list[int], count: int) -> list[Any]:
    errors = [line for line in model_of(circuit_or_model).flattened() if line.type == "error"]
    if len(errors) != count:
        raise ValueError(f"the model has {len(errors)} errors, but the result is for {count}")
    return [errors[index] for index in support]


def symptoms(targets: Iterable[Any]) -> frozenset[str]:
    """The detectors and observables that are flipped an odd number of times."""
    flipped: set[str] = set()
    for target in targets:
        flipped ^= {str(target)}
    return frozenset(flipped - {"^"})


def explain(circuit: Any, errors: list[Any]) -> list[Any]:
    """A `stim.ExplainedError` for each error, in the same order."""
    import stim

    wanted = [symptoms(error.targets_copy()) for error in errors]
    lines = (f"error(0.5) {' '.join(sorted(flipped))}" for flipped in wanted)
    explained = circuit.explain_detector_error_model_errors(
        dem_filter=stim.DetectorErrorModel("\n".join(lines)),
        reduce_to_one_representative_error=True,
    )
    found = {symptoms(term.dem_target for term in one.dem_error_terms): one for one in explained}
    if not all(flipped in found and found[flipped].circuit_error_locations for flipped in wanted):
        raise ValueError("the circuit has no gate for one of the faults; is it that of the model?")
    return [found[flipped] for flipped in wanted]
