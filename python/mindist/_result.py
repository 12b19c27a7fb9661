"""Results. Their fields are read from the JSON of the library's record."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _stim
from ._foreign import is_a
from ._native import Record
from ._options import Path
from ._warn import warn


class Bounds:
    """What is known about one distance. A field that the JSON leaves out is `None`."""

    lower_bound: int | None
    """Proven. Both bounds are `None` if there is no word, as when k is 0."""
    upper_bound: int | None
    """The weight of the lightest word found. Unless `exact`, a lighter one may exist."""
    exact: bool
    """Whether the bounds meet."""
    codeword: list[int] | None
    """That word, checked against the input. For a stabilizer code it is [X | Z]."""
    support: list[int] | None
    """Its nonzero positions, from 0. For a circuit they index the errors of `dem.flattened()`."""
    operator: str | None
    """The same word as a Pauli string."""
    explanation: list[str] | None
    words: list[list[int]] | None
    supports: list[list[int]] | None
    operators: list[str] | None
    evaluations: int
    seconds: float
    stop: str
    """Why the run ended, such as "proven", "time" or "interrupted"."""
    best_evaluation: int | None
    best_seconds: float | None
    repeats: int | None
    miss_chance_estimate: float | None
    """An estimate, never a bound, of the chance that a lighter word was missed."""
    generation: int | None
    best_generation: int | None
    permutation: list[int] | None
    proof: dict[str, Any] | None
    counts: list[dict[str, int]] | None
    """After `count=` or `count_to=`: the `words` of each `weight`, and whether that is `exact`."""
    weight_enumerator: list[dict[str, int]] | None
    counting: dict[str, Any] | None
    claim: dict[str, Any] | None
    fingerprint: str | None

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    @property
    def distance(self) -> int | None:
        """The distance if it is proven, and otherwise `None`."""
        return self.upper_bound if self.exact else None

    def is_at_least(self, bound: int) -> bool:
        """Whether the distance is proven to be `bound` or more."""
        return self.lower_bound is not None and self.lower_bound >= bound

    def __repr__(self) -> str:
        return f"<mindist.Bounds: from {self.lower_bound} to {self.upper_bound}>"

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._fields})

    # Hidden, so that a type checker still finds a misspelt attribute.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if not name.startswith("_"):
                if name in self._fields:
                    return self._fields[name]
                if name in Bounds.__annotations__ or name in type(self).__annotations__:
                    return None
            raise AttributeError(f"a result has no field {name!r}")


class Result(Bounds):
    """The result of a run, with the fields of the command line's JSON as attributes.

    `print` gives the report. `distance` is a number only if it is proven. For a CSS code the bounds
    are those of min(dX, dZ), and `x` and `z` have those of each side.
    """

    format: int
    kind: str
    """One of "linear", "css", "stabilizer", "subsystem", "additive" and "circuit"."""
    n: int
    k: int
    q: int
    modulus: int | None
    method: str
    seed: int
    backend: str
    threads: int
    input: list[str]
    """What was read and assumed, in words."""
    at_least: int | None
    shard: dict[str, int] | None
    runs: dict[str, Any] | None
    merged: dict[str, Any] | None

    def __init__(self, record: Record, circuit: Any = None) -> None:
        """Results come from the functions of `mindist`, and from `from_json`."""
        self._record = record
        self._circuit = circuit

    @staticmethod
    def from_json(text: str) -> Result:
        """Reads what `to_json` gave, or the command line printed with `--json`."""
        return Result(Record.from_json(text))

    def to_json(self) -> str:
        """One JSON object on one line, as the command line prints it with `--json`."""
        return self._record.to_json()

    @cached_property
    def _fields(self) -> dict[str, Any]:  # type: ignore[override]
        try:
            fields: dict[str, Any] = json.loads(self.to_json())
        except ValueError:
            # A count can have more digits than `int` agrees to read.
            from decimal import Decimal

            fields = json.loads(self.to_json(), parse_int=lambda digits: int(Decimal(digits)))
        return fields

    @cached_property
    def _histories(self) -> list[tuple[str, list[tuple[float, int, int]]]]:
        return self._record.histories()

    @property
    def x(self) -> Bounds | None:
        """dX of a CSS code: the lightest vector in the kernel of Hz outside the row space of Hx."""
        return Bounds(self._fields["x"]) if "x" in self._fields else None

    @property
    def z(self) -> Bounds | None:
        """dZ of a CSS code: the lightest vector in the kernel of Hx outside the row space of Hz."""
        return Bounds(self._fields["z"]) if "z" in self._fields else None

    def plot(self, path: Path | None = None) -> Plot:
        """Draws the bounds against time or, after `runs=`, the distribution of weights.

        A notebook shows the plot. With a path, which must end in `.svg`, it is also saved.
        """
        if not self._can_plot():
            raise ValueError("there is nothing to draw: no word, or a result from JSON or merge()")
        plot = Plot(self._record.svg(self._histories))
        if path is not None:
            with open(svg_path(path), "w", encoding="utf-8") as file:
                file.write(plot)
        return plot

    def _can_plot(self) -> bool:
        has_history = any(milestones for _, milestones in self._histories)
        return self.upper_bound is not None and (has_history or self.runs is not None)

    def faults(self, circuit_or_model: Any = None) -> list[Any]:
        """The errors of a circuit's lightest fault set, each a `stim.DemInstruction`.

        The argument is needed only if the run was not given one of Stim's objects.
        """
        source = self._circuit if circuit_or_model is None else circuit_or_model
        if self.kind != "circuit" or source is None:
            raise ValueError("faults() needs the result for a circuit, and that circuit or model")
        return _stim.faults(source, self.support or [], self.n)

    def explain(self, circuit: Any = None) -> list[Any]:
        """The same faults as gates, each a `stim.ExplainedError`.

        The argument is needed only if the run was given a model and not its circuit.
        """
        circuit = self._circuit if circuit is None else circuit
        if not is_a(circuit, "stim", "Circuit"):
            raise ValueError("explain() needs the stim.Circuit that the model came from")
        return _stim.explain(circuit, self.faults(circuit if self._circuit is None else None))

    def __str__(self) -> str:
        return self._record.report().rstrip("\n")

    def __repr__(self) -> str:
        return f"<mindist.Result: {self._record.title()}: {self._record.conclusion()}>"

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(str(self))}</pre>{self.plot() if self._can_plot() else ''}"

    def __bool__(self) -> bool:
        if self.at_least is not None:
            raise TypeError(f"a result is not yes or no; ask is_at_least({self.at_least})")
        return True

    def __getstate__(self) -> tuple[Any, ...]:
        return self.to_json(), self._histories, self._circuit

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, self._histories, self._circuit = state
        self._record = Record.from_json(text)


class Plot(str):
    """The text of an SVG picture, which a notebook shows."""

    def _repr_svg_(self) -> str:
        return str(self)


class Interrupted(KeyboardInterrupt):
    """What Ctrl-C raises during a run."""

    def __init__(self, result: Result | None) -> None:
        super().__init__(result)
        self.result = result
        """The best result so far, or `None` if the search had not begun."""

    def __str__(self) -> str:
        if self.result is None:
            return "the search had not begun"
        return f"{self.result._record.conclusion()} so far; this exception's .result has the word"


def svg_path(path: Path) -> Path:
    """A slip must not overwrite a matrix."""
    if not os.fspath(path).lower().endswith(".svg"):
        raise ValueError("a plot is SVG, so its name must end in .svg")
    return path


def record_of(result: Result | Path) -> Record:
    """A result, its JSON, or a file of that."""
    if isinstance(result, Result):
        return result._record
    if isinstance(result, str) and result.lstrip().startswith("{"):
        return Record.from_json(result)
    if not isinstance(result, (str, os.PathLike)):
        raise TypeError(f"a Result, its JSON or a path is needed, not {type(result).__name__}")
    os.stat(result)
    return Record.open(result)


def merge(*results: Result | Path | Iterable[Result | Path]) -> Result:
    """Combines the results of shards, or of several runs on one code.

    Each is a `Result`, its JSON or a file of that, or they come as one list. The outcome has the
    lightest word and the best lower bound. A missing or repeated shard gives a warning.
    """
    each: list[Any] = []
    for item in results:
        each += item if isinstance(item, Iterable) and not isinstance(item, str) else [item]
    named = [(f"result {place}", record_of(one)) for place, one in enumerate(each)]
    record, complaints = Record.merge(named)
    for complaint in complaints:
        warn(complaint)
    return Result(record, getattr(each[0], "_circuit", None))
