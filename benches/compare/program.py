"""Running mindist and its peers, and printing Markdown tables."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("MINDIST", str(ROOT / "target/release/mindist"))
BACKEND = os.environ.get("MINDIST_BACKEND", "auto")
TABLE_1 = ROOT / "examples/codes/table1"

Argument = str | float | Path
Result = dict[str, Any]


@dataclass
class Run:
    """One finished process."""

    output: str
    seconds: float
    timed_out: bool

    def result(self) -> Result:
        """The JSON on the first line. Warnings may follow it."""
        result: Result = json.loads(self.output.partition("\n")[0])
        return result


def run(command: Sequence[Argument], limit: float | None = None, folder: Path | None = None) -> Run:
    start = time.perf_counter()
    try:
        done = subprocess.run(
            list(map(str, command)), capture_output=True, timeout=limit, cwd=folder, check=False
        )
    except subprocess.TimeoutExpired as expired:
        said = (expired.stdout or b"") + (expired.stderr or b"")
        return Run(said.decode(), time.perf_counter() - start, True)
    return Run((done.stdout + done.stderr).decode(), time.perf_counter() - start, False)


def mindist(*arguments: Argument, threads: int = 1, binary: str | Path = BINARY) -> Result:
    """The JSON result, with the whole process's time as `wall`."""
    done = run([binary, *arguments, "--threads", threads, "--backend", BACKEND, "--json"])
    return {**done.result(), "wall": done.seconds}


def peak_memory(*arguments: Argument) -> tuple[Result, float]:
    """The result on one thread, and the peak resident MiB as GNU time reports it."""
    with tempfile.NamedTemporaryFile("r") as report:
        command = ["time", "-f", "%M", "-o", report.name, BINARY]
        done = run([*command, *arguments, "--threads", 1, "--json"])
        return {**done.result(), "wall": done.seconds}, int(report.read()) / 1024


def time_to(
    weight: int,
    seeds: int,
    limit: float,
    *arguments: Argument,
    clock: str = "seconds",
    binary: str | Path = BINARY,
) -> tuple[float, int, float]:
    """Total time per success, the successes, and the slowest run."""
    options: list[Argument] = ["--target", weight, "--time", limit]
    results = [
        mindist(*arguments, *options, "--seed", seed + 1, binary=binary) for seed in range(seeds)
    ]
    hits = sum(result["upper_bound"] <= weight for result in results)
    times = [result[clock] for result in results]
    return sum(times) / hits if hits else float("inf"), hits, max(times)


def plain_rows(*arguments: Argument) -> list[list[str]]:
    lines = run([BINARY, "convert", *arguments, "--to", "plain"]).output.splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


def css(codes: Path, name: str) -> list[Argument]:
    return ["--hx", codes / f"css/{name}_hx.mtx", "--hz", codes / f"css/{name}_hz.mtx"]


def duration(seconds: float) -> str:
    if seconds == float("inf"):
        return "not reached"
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}x" if ratio >= 10 else f"{ratio:.2f}x"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(titles: Iterable[str]) -> None:
    cells = list(titles)
    print()
    row(*cells)
    print("|" + "---|" * len(cells))
