"""Searches and proofs of sparse codes, circuits and stabilizer codes."""

import random
import tempfile
from pathlib import Path

from program import Argument, css, duration, header, mindist, peak_memory, row, time_to


def sparse_search(codes: Path) -> None:
    """Mean whole-process time to a weight, over 10 seeds."""
    files = [
        ("sparse/ethernet_2048.alist", 14),
        ("sparse/ira_3000.alist", 13),
        ("sparse/ira_16640.alist", 53),
        ("sparse/dvb_s2_half.alist", 115),
        ("sparse/mackay_1008.alist", 30),
        ("board/576-8-32.json", 32),
        ("board/514-162-29.json", 29),
        ("board/502-102-50.json", 50),
        ("board/564-194-18.json", 18),
        ("board/310-14-26.json", 26),
        ("board/390-82-27.json", 27),
        ("board/420-10-30.json", 30),
    ]
    header(["code", "weight", "runs that reach it in 10 s", "mean time"])
    for name, weight in files:
        mean, hits, _ = time_to(weight, 10, 10, codes / name, clock="wall")
        row(f"`{Path(name).stem}`", weight, f"{hits}/10", duration(mean))


def write_regular(path: Path, length: int) -> Path:
    """A random code with three checks on each column and about six columns in each check."""
    dice, checks = random.Random(length), length // 2
    lines = []
    for layer in range(3):
        columns = dice.sample(range(length), length)
        rows = range(layer * checks // 3, (layer + 1) * checks // 3)
        lines += [f"{rows[i % len(rows)] + 1} {c + 1} 1\n" for i, c in enumerate(columns)]
    title = f"%%MatrixMarket matrix coordinate integer general\n{checks} {length} {len(lines)}\n"
    path.write_text(title + "".join(lines))
    return path


def sparse_growth() -> None:
    """Set-up, time for each root of the beam, and peak memory on regular codes of growing length."""
    header(["n", "set-up", "each root of the beam", "peak memory"])
    with tempfile.TemporaryDirectory() as folder:
        for length in (20_000, 200_000):
            path = write_regular(Path(folder) / "code.mtx", length)
            arguments: list[Argument] = [path, "--parity-check", "--method", "beam"]
            setup = mindist(*arguments, "--evaluations", 0)
            result, memory = peak_memory(*arguments, "--evaluations", 300)
            each = (result["seconds"] - setup["seconds"]) / result["evaluations"]
            row(f"{length:,}", duration(setup["wall"]), duration(each), f"{memory:.0f} MiB")


def sparse_proofs(codes: Path) -> None:
    """Whole-process time of proofs, with both sides of a CSS code."""
    cases: list[tuple[str, list[Argument]]] = [
        ("bicycle_144", css(codes, "bicycle_144")),
        ("bicycle_288", css(codes, "bicycle_288")),
        ("bicycle_360", css(codes, "bicycle_360")),
    ]
    files = [
        "ldpc/tanner_155_64.txt",
        "css/toric_64.json",
        "circuits/surface_11.dem",
        "circuits/colour_superdense_7.dem",
        "circuits/bicycle_90.dem",
        "stabilizer/table_58_12.txt",
        "stabilizer/table_52_10.txt",
        "stabilizer/xzzx_113.txt",
    ]
    cases += [(Path(name).stem, [codes / name]) for name in files]
    header(["code", "kind", "n", "d", "time", "peak memory"])
    for name, arguments in cases:
        result, memory = peak_memory(*arguments, "--prove")
        assert result["exact"]
        figures = result["kind"], f"{result['n']:,}", result["upper_bound"]
        row(f"`{name}`", *figures, duration(result["wall"]), f"{memory:.0f} MiB")
