"""The keywords. `python/src/keywords.rs` gives them to the library."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable
from typing import Any, Literal, SupportsIndex, TypeAlias, TypedDict

from ._progress import Progress

Path: TypeAlias = str | os.PathLike[str]


class InputOptions(TypedDict, total=False):
    """How to read a matrix or a file."""

    field: Any
    modulus: Any
    transpose: bool
    format: str | None
    circulant: SupportsIndex | None
    stabilizer: bool
    interleaved: bool
    gauge: bool
    additive: bool


class FileOptions(InputOptions, total=False):
    """The same, with what a file's matrix is."""

    generator: bool
    parity_check: bool


class Description(InputOptions, total=False):
    """What the code is."""

    generator: Any
    parity_check: Any
    observables: Any
    hx: Any
    hz: Any
    stabilizers: Any
    circuit: Any
    polynomial: Any
    length: SupportsIndex | None
    constant: str | SupportsIndex | None
    coefficients: Literal["ascending", "descending"] | None
    crc: str | SupportsIndex | None
    data_bits: SupportsIndex | None


class RunOptions(TypedDict, total=False):
    """How to run."""

    method: Literal["auto", "walk", "collision", "ga", "random"] | None
    prove: bool
    count: bool
    count_to: SupportsIndex | None
    seed: SupportsIndex | None
    threads: SupportsIndex | None
    memory: SupportsIndex | str | None
    backend: str | None
    time: float | str | None
    evaluations: SupportsIndex | float | None
    target: SupportsIndex | None
    at_least: SupportsIndex | None
    population: SupportsIndex | None
    generations: SupportsIndex | None
    parents: SupportsIndex | None
    crossover: float | None
    mutation: float | None
    runs: SupportsIndex | None
    words: SupportsIndex | None
    checkpoint: Path | None
    shard: tuple[int, int] | str | None
    progress: Callable[[Progress], object] | bool | None
    quiet: bool
    plot: Path | None


class Options(InputOptions, RunOptions, total=False):
    """The keywords of a function whose arguments are the code."""


class AllOptions(Description, RunOptions, total=False):
    """The keywords of `distance`."""

    side: Literal["x", "z", "both"] | None


DESCRIPTION = Description.__optional_keys__
ALL = AllOptions.__optional_keys__


def refuse_unknown(names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name == "each":
            raise TypeError("in place of each=, loop over the codes that read_each() gives")
        if name not in known:
            from difflib import get_close_matches

            spelt = {"G": "generator", "H": "parity_check", "q": "field"}.get(name, name)
            hints = [f"; did you mean {close}=?" for close in get_close_matches(spelt, known, 1)]
            raise TypeError(f"there is no keyword {name}= here{''.join(hints)}")
