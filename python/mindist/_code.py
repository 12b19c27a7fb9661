"""From the arguments that describe a code to the library's subject."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _foreign, _stim
from ._fields import reader_for
from ._native import Matrix, Reader, Subject
from ._options import DESCRIPTION, Description, FileOptions, Path, refuse_unknown
from ._warn import warn

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import DTypeLike, NDArray
    from typing_extensions import Unpack

ROLES = ("generator", "parity_check")
SOURCES = (*ROLES, "observables", "hx", "hz", "stabilizers", "circuit", "polynomial", "crc")
QUANTUM = ("stabilizer", "interleaved", "gauge")


class Code:
    """A code or a circuit, converted once for any number of runs.

    It takes the arguments of `distance` that describe a code. It pickles as those arguments, so
    one from a file reads that again. `numpy.asarray` gives the matrix of a linear code.
    """

    def __init__(self, code: Any = None, /, **description: Unpack[Description]) -> None:
        refuse_unknown(description, DESCRIPTION)
        given: dict[str, Any] = {
            name: value for name, value in description.items() if is_given(name, value)
        }
        self._remake: Callable[[], Code] = partial(Code, code, **given)
        self._circuit: Any = None
        self._subject: Subject = self._build(code, dict(given))

    def __repr__(self) -> str:
        return f"<mindist.Code: {' '.join(self._subject.account())}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._remake, ()

    def __array__(
        self, dtype: DTypeLike | None = None, copy: bool | None = None
    ) -> NDArray[np.int64]:
        from ._matrices import to_numpy

        matrix = self._subject.matrix()
        if matrix is None:
            raise TypeError(f"{self} is not one matrix")
        return to_numpy(matrix).astype(dtype or "int64")

    def _build(self, code: Any, options: dict[str, Any]) -> Subject:
        # Beside a file or polynomials, a role is a flag.
        names = [name for name in SOURCES if options.get(name, True) is not True]
        held = {name: options.pop(name) for name in names}
        if all(role in options for role in ROLES):
            raise TypeError("generator= and parity_check= cannot be used together")
        if code is None and len(held) == 1 and is_whole_code(*held.items()):
            code = held.popitem()[1]
        if code is None:
            return self._of_keywords(held, options)
        if is_file(code) and list(held) == ["observables"]:
            return self._of_keywords({"parity_check": code} | held, options)
        if held:
            raise TypeError(f"{names[0]}= cannot be used with a code that is already given")
        if is_file(code):
            return self._of_file(code, options)
        if isinstance(code, Subject):
            return heeded(code)
        if isinstance(code, Code):
            refuse_options(options, "a Code; give it where that is made")
            self._circuit = code._circuit
            return code._subject
        description = _foreign.describe(code)
        if description is None:
            raise TypeError(
                f"{type(code).__name__} is not a code. Tools read a bare matrix both ways, so say "
                "which it is: generator=G or parity_check=H"
            )
        refuse_options([role for role in ROLES if role in options], "a code object")
        return self._build(None, options | description)

    def _of_file(self, file: Path, options: dict[str, Any]) -> Subject:
        if is_text(file):
            return heeded(Subject.read(reader_for(options), "the text", str(file)))
        path = existing(file)
        if path.endswith(".stim") and (circuit := _stim.load_circuit(path)) is not None:
            return self._of_circuit(circuit, options)
        return heeded(Subject.open(reader_for(options), path))

    def _of_circuit(self, circuit: Any, options: dict[str, Any]) -> Subject:
        if is_file(circuit):
            is_named = os.fspath(circuit).endswith(".stim")
            return self._of_file(circuit, options if is_named else {"format": "dem"} | options)
        refuse_options(options, "a circuit")
        self._circuit = circuit
        return Subject.read(Reader({"format": "dem"}), "the model", str(_stim.model_of(circuit)))

    def _of_keywords(self, held: dict[str, Any], options: dict[str, Any]) -> Subject:
        if list(held) == ["polynomial"]:
            return of_polynomials(held["polynomial"], options)
        if list(held) == ["crc"]:
            data_bits = size("data_bits", options, "crc=")
            refuse_options(options, "crc=")
            return Subject.crc(str(held["crc"]), data_bits)
        refuse_options(
            options.keys() & {"length", "constant", "coefficients"}, "anything but polynomial="
        )
        refuse_options(options.keys() & {"data_bits"}, "anything but crc=")
        match list(held):
            case [("generator" | "parity_check") as role] if not options.keys() & set(ROLES):
                if is_file(held[role]):
                    return self._of_file(held[role], options | {role: True})
                return of_matrix(role, held[role], options)
            case ["hx", "hz"] | ["parity_check", "observables"]:
                return of_pair(held, options)
            case ["stabilizers"]:
                if is_file(held["stabilizers"]):
                    return self._of_file(held["stabilizers"], options | {"stabilizer": True})
                return of_stabilizers(held["stabilizers"], options)
            case ["circuit"]:
                return self._of_circuit(held["circuit"], options)
        given = " and ".join(f"{name}=" for name in [*held, *options.keys() & set(SOURCES)])
        raise TypeError(
            f"{given or 'nothing'} does not describe a code; give generator=G, or parity_check=H "
            "with or without observables=, or hx= and hz=, or stabilizers=, or circuit="
        )


def read(file: Path, /, **description: Unpack[Description]) -> Code:
    """Reads a file in any format that the command line does. A string of several lines is its text.

    `generator=True` or `parity_check=True` says what a matrix is, if the file does not. The other
    keywords are `field`, `modulus`, `format`, `transpose`, `circulant`, `stabilizer`,
    `interleaved`, `gauge`, `additive` and `observables`.
    """
    if not is_file(file):
        raise TypeError(f"read() takes a path or a file's text, not {type(file).__name__}")
    return Code(file, **description)


def read_each(file: Path, /, **options: Unpack[FileOptions]) -> list[Code]:
    """The codes of a file that holds several, as for `--each`. The keywords are those of `read`."""
    refuse_unknown(options, FileOptions.__optional_keys__)
    reader = reader_for({name: value for name, value in options.items() if is_given(name, value)})
    source = ("the text", str(file)) if is_text(file) else (existing(file), None)
    codes = [Code(subject) for subject in Subject.each(reader, *source)]
    for index, code in enumerate(codes):
        code._remake = partial(one_of_each, file, options, index)
    return codes


def one_of_each(file: Path, options: FileOptions, index: int) -> Code:
    return read_each(file, **options)[index]


def heeded(subject: Subject) -> Subject:
    for warning in subject.warnings():
        warn(warning)
    return subject


def is_text(file: Path) -> bool:
    return isinstance(file, str) and "\n" in file


def is_given(name: str, value: object) -> bool:
    if value is None or name not in (*QUANTUM, "additive"):
        return value is not None and value is not False
    if value not in (True, False):
        raise TypeError(f"{name}= takes True or False")
    return bool(value)


def is_file(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def existing(file: Path) -> str:
    """The path, after Python has had the chance to raise its own `FileNotFoundError`."""
    path = os.fsdecode(file)
    if path != "-":
        os.stat(path)
    return path


def is_whole_code(item: tuple[str, Any]) -> bool:
    """Whether a keyword holds a code of its kind, where a matrix was to be expected."""
    name, value = item
    if isinstance(value, Code):
        return name in ("stabilizers", "circuit") and value._subject.matrix() is None
    description = _foreign.describe(value) or {}
    if name in ROLES:
        return any(role in description for role in ROLES)
    return name == "stabilizers" and ("stabilizers" in description or "hx" in description)


def refuse_options(names: Any, beside: str) -> None:
    for name in sorted(names):
        raise TypeError(f"{name}= cannot be used with {beside}")


def matrices(held: dict[str, Any], options: dict[str, Any]) -> list[Matrix]:
    # NumPy is imported late, so that the `mindist` command starts without it.
    from ._matrices import convert

    if not any(is_file(value) or isinstance(value, Code) for value in held.values()):
        refuse_options(options.keys() & {"format"}, "an array")
        return convert(held, options)
    found = []
    for name, value in held.items():
        code = Code(value, parity_check=True, **options) if is_file(value) else value
        if not isinstance(code, Code):
            found += convert({name: value}, options)
        elif (matrix := code._subject.matrix()) is None:
            raise TypeError(f"{name}: {code} is not one matrix")
        else:
            if code is value:
                refuse_options(options.keys() - {"stabilizer"}, "a Code; give it to read()")
            found.append(matrix)
    return found


def of_matrix(role: str, value: Any, options: dict[str, Any]) -> Subject:
    if options.keys() & set(QUANTUM):
        return of_stabilizers(value, options)
    is_additive = options.pop("additive", False)
    if is_additive and role != "generator":
        raise TypeError("additive= needs generator=")
    [matrix] = matrices({role: value}, options)
    return Subject.additive(matrix) if is_additive else Subject.linear(matrix, role != "generator")


def of_pair(held: dict[str, Any], options: dict[str, Any]) -> Subject:
    options.pop("parity_check", None)
    refuse_options(options.keys() & {*QUANTUM, "additive", "generator"}, "two matrices")
    if "hx" not in held:
        return Subject.observed(*matrices(held, options))
    if all(is_file(file) and not is_text(file) for file in held.values()):
        return heeded(Subject.open_css(reader_for(options), *map(existing, held.values())))
    return Subject.css(*matrices(held, options))


def of_stabilizers(value: Any, options: dict[str, Any]) -> Subject:
    refuse_options(options.keys() & {"additive", *ROLES}, "Pauli operators")
    if _foreign.is_a(value, "stim", "PauliString"):
        value = [value]
    is_text_array = getattr(value, "ndim", 0) == 1 and value.dtype.kind in "UO"
    if is_text_array or isinstance(value, (set, frozenset)) or hasattr(value, "__next__"):
        value = list(value)
    if isinstance(value, (list, tuple)) and any(map(_stim.is_pauli, value)):
        text = _stim.pauli_text(list(value))
        return Subject.read(reader_for(options | {"format": "pauli"}), "stabilizers", text)
    is_gauge = options.pop("gauge", False)
    [matrix] = matrices({"stabilizers": value}, options | {"stabilizer": True})
    return Subject.paulis(matrix, bool(is_gauge))


def size(name: str, options: dict[str, Any], needed_by: str) -> int:
    """Takes a length out of the options."""
    if not hasattr(options.get(name), "__index__"):
        raise TypeError(f"{needed_by} needs an integer as {name}=")
    value = operator.index(options.pop(name))
    if not 0 < value < 2**32:
        raise ValueError(f"{name}={value} is out of range")
    return value


def of_polynomials(polynomials: Any, options: dict[str, Any]) -> Subject:
    refuse_options(
        options.keys() - {"length", "constant", "coefficients", "field", "modulus", *ROLES},
        "polynomial=",
    )
    length, constant = size("length", options, "polynomial="), str(options.pop("constant", 1))
    rows = polynomials if isinstance(polynomials, (list, tuple)) else [polynomials]
    converted = list(map(_foreign.polynomial, rows))
    fields = {f"polynomial[{row}]": field for row, (_, field) in enumerate(converted) if field}
    texts, reader = [text for text, _ in converted], reader_for(options, fields)
    return Subject.polynomials(reader, length, constant, texts, "parity_check" in options)
