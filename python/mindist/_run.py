"""The functions that find a distance, and the one that checks it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from ._code import Code, is_file
from ._foreign import describe, is_subsystem_code
from ._native import Settings
from ._options import ALL, DESCRIPTION, AllOptions, Description, Options, Path, refuse_unknown
from ._progress import Observer
from ._result import Interrupted, Result, record_of, svg_path
from ._warn import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


def distance(code: Any = None, /, **options: Unpack[AllOptions]) -> Result:
    """The minimum distance of a linear code: `distance(generator=G)` or `distance(parity_check=H)`.

    A matrix is a list of rows, an array of NumPy, SciPy or galois, a Sage matrix, or a path. What
    needs no keyword is a code of Sage, galois or qLDPC, a `Code`, or a path.

    With no options a run takes up to about ten seconds, and proves the distance if that is quick.
    Unless the result is `exact`, its `upper_bound` is only the weight of the lightest word found.

    Input:
        field: 8, "2^3", or a field of galois or Sage. Needed for integers other than 0 and 1.
        modulus: "x^3+x+1", 11, "conway" (the default) or "matlab".
        transpose, format, circulant, stabilizer, interleaved, gauge, additive: As the flags.
        observables: With `parity_check`, only words on which one of these rows is nonzero count.
        polynomial, length, constant, coefficients: A cyclic, constacyclic or quasi-cyclic code.
        crc, data_bits: The code of a CRC, such as `crc=0x11021`, on messages of that length.

    When to stop:
        prove: Go on until the distance is proven.
        count, count_to: Prove it, and count the words of that weight, or of each up to this one.
        at_least: Stop when d >= this is proven or a lighter word is found. It suits screening.
        target: Stop at a word of this weight or less.
        time: Seconds, or a string such as "5m".
        evaluations: The information sets to examine.

    Method:
        method: "auto", "walk", "collision", "ga" or "random".
        seed: 1 by default. A run that the clock does not end is repeatable.
        threads: All cores by default. Give 1 in a pool of processes or threads.
        memory: Bytes, or a string such as "2G". 256 MiB by default.
        backend: "auto", "portable", "ssse3", "avx2", "avx512" or "neon".
        population, generations, parents, crossover, mutation: For the genetic algorithm.
        runs: Repeat the run so many times, for the distribution of weights.
        checkpoint: A file in which to save the run, and from which to resume it.
        shard: (index, count) or "auto", for a share of the work. See `merge`.

    Output:
        words: List up to so many words of the least weight.
        progress: A function to call with a `Progress`, or True or False to show a bar or not. By
            default a terminal or a notebook gets one after a second. `quiet=True` hides it too.
        plot: An SVG file for `Result.plot`.

    Raises:
        TypeError, ValueError: For bad input, with the cause.
        Interrupted: On Ctrl-C. It is a `KeyboardInterrupt` whose `result` is the best so far.
    """
    return run(code, dict(options))


def css_distance(
    hx: Any, hz: Any = None, side: Literal["x", "z", "both"] = "both", **options: Unpack[Options]
) -> Result:
    """The distances of the quantum CSS code with these X and Z checks, or of one code object.

    The result has the bounds of min(dX, dZ), and its `x` and `z` those of each side. `target` and
    `at_least` concern the minimum over the sides searched. The keywords are those of `distance`.
    """
    if hz is not None:
        return run(None, {**options, "hx": hx, "hz": hz, "side": side})
    if not (is_file(hx) or isinstance(hx, Code) or describe(hx)):
        raise TypeError("css_distance() needs both hx and hz, or one object that is a CSS code")
    has_no_sides = side == "both" and is_subsystem_code(hx)
    return run(hx, {**options, "side": None if has_no_sides else side})


def stabilizer_distance(stabilizers: Any, **options: Unpack[Options]) -> Result:
    """The distance of a stabilizer code.

    The generators are Pauli strings such as "XZZXI", `stim.PauliString` objects, a matrix [X | Z]
    over any field, a code of qLDPC, or a path. `interleaved=True` is for a matrix in the order
    x1 z1 x2 z2. With `gauge=True` they generate the gauge group of a subsystem code, whose dressed
    distance is found. The other keywords are those of `distance`.
    """
    return run(None, {**options, "stabilizers": stabilizers})


def circuit_distance(circuit_or_model: Any, **options: Unpack[Options]) -> Result:
    """The fewest faults of a circuit that flip an observable and no detector.

    It takes a noisy `stim.Circuit`, a `stim.DetectorErrorModel`, or a path to either. The result's
    `support` indexes the errors of the flattened model, and its `explain()` gives them as gates.
    The keywords are those of `distance`.
    """
    return run(None, {**options, "circuit": circuit_or_model})


def run(source: Any, options: dict[str, Any]) -> Result:
    refuse_unknown(options, ALL)
    description = {name: options.pop(name) for name in DESCRIPTION.intersection(options)}
    progress, plot = options.pop("progress", None), options.pop("plot", None)
    is_quiet = options.pop("quiet", False)
    observer = Observer(False if is_quiet and progress is None else progress)
    plot = None if plot is None else svg_path(plot)
    settings, code = Settings(options), Code(source, **description)
    try:
        record, exception = code._subject.run(settings, observer.update)
    finally:
        observer.close()
    result = None if record is None else Result(record, code._circuit)
    if isinstance(exception, KeyboardInterrupt):
        raise Interrupted(result) from None
    if exception is not None and not (isinstance(exception, StopIteration) and result is not None):
        raise exception
    assert result is not None
    if plot is not None and result._can_plot():
        save_plot(result, plot)
    return result


def save_plot(result: Result, path: Path) -> None:
    """A long run's result is not to be lost for the sake of its plot."""
    try:
        result.plot(path)
    except OSError as error:
        warn(f"the plot could not be written: {error}")


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the result holds."""

    verified: bool
    finding: str

    def __bool__(self) -> bool:
        return self.verified

    def __str__(self) -> str:
        return f"{'Verified' if self.verified else 'Not verified'}: {self.finding}"


def verify(result: Result | Path, code: Any = None, **description: Unpack[Description]) -> Verdict:
    """Checks that a result's words are in the code and have the stated weight.

    That confirms the upper bound without trusting the search. A lower bound is not proven again.
    The result is a `Result`, its JSON or a file of that. The code is given as to `distance`, or by
    `hx=` and `hz=`, `stabilizers=` or `circuit=`.
    """
    record = record_of(result)
    return Verdict(*Code(code, **description)._subject.verify(record))
