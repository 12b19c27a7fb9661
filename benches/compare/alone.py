"""Measurements of mindist by itself."""

import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from paper import source
from program import (
    Argument,
    css,
    duration,
    header,
    mindist,
    peak_memory,
    row,
    time_to,
    times,
)


def write_random(path: Path, n: int, k: int, separator: str = "") -> Path:
    dice = random.Random(n)
    lines = (separator.join(f"{dice.getrandbits(n):0{n}b}") + "\n" for _ in range(k))
    path.write_text("".join(lines))
    return path


def methods(codes: Path) -> None:
    """Mean time to a weight for `auto` and for each method by itself, over 20 seeds."""
    cases: list[tuple[str, list[Argument], int]] = [
        ("gf8_90_19", source("gf8_90_19"), 49),
        ("gf8_130_95", source("gf8_130_95"), 18),
        ("gf8_90_50_hard", source("gf8_90_50_hard"), 22),
        ("gf8_130_75_hard", source("gf8_130_75_hard"), 28),
        ("qr_223_112", source("qr_223_112"), 31),
        ("bch_511_340", [codes / "binary/bch_511_340.txt"], 47),
        ("LW_1280_0", [codes / "binary/LW_1280_0"], 248),
        ("bicycle_756", [*css(codes, "bicycle_756"), "--side", "z"], 34),
        ("tanner_432", [*css(codes, "tanner_432"), "--side", "z"], 30),
    ]
    header(["code", "weight", "auto", "walk", "collision", "auto over the better"])
    for name, arguments, weight in cases:
        auto, walk, collision = (
            time_to(weight, 20, 0.4, *arguments, "--method", method)[0]
            for method in ("auto", "walk", "collision")
        )
        figures = map(duration, (auto, walk, collision))
        row(f"`{name}`", weight, *figures, times(auto / min(walk, collision)))


def growth() -> None:
    """Time per evaluation and peak memory on random binary codes of rate one half."""
    header(["n", "packed matrix", "method", "per evaluation", "peak memory"])
    cases = [(8, ["ga"]), (223, ["ga"]), (2230, ["ga"])]
    cases += [(n, ["walk", "collision"]) for n in (1280, 4096, 12800)]
    with tempfile.TemporaryDirectory() as folder:
        for n, names in cases:
            path = write_random(Path(folder) / "code.txt", n, n // 2)
            for method in names:
                limit = 6 if n > 5000 else 0.7
                result, memory = peak_memory(path, "--method", method, "--time", limit)
                each = result["seconds"] / max(result["evaluations"], 1)
                packed = f"{n * n / 16 / 1024:,.0f} KiB"
                row(f"{n:,}", packed, method, duration(each), f"{memory:.1f} MiB")


def reading() -> None:
    """Time and memory for a whole run that only reads and reduces a spaced binary matrix."""
    header(["file", "matrix", "time", "peak memory"])
    with tempfile.TemporaryDirectory() as folder:
        for n in (1732, 5478):
            path = write_random(Path(folder) / "code.txt", n, n // 2, " ")
            result, memory = peak_memory(path, "--evaluations", 0)
            size = f"{path.stat().st_size / 1e6:.0f} MB"
            row(size, f"{n // 2} x {n}", duration(result["wall"]), f"{memory:.1f} MiB")


def threads(codes: Path) -> None:
    """The same work on one thread and on two: the best of three turns each.

    Two separate processes show what the machine's two cores give at most.
    """
    challenge = codes / "binary/LW_1280_0"
    cases: list[tuple[str, list[Argument]]] = [
        ("auto, `LW_1280_0`", [challenge, "--evaluations", 40_000]),
        ("auto, `gf8_90_50_hard`", [*source("gf8_90_50_hard"), "--evaluations", 1_500_000]),
        ("proof, `bklc_126_50`", [codes / "proof/bklc_126_50.txt", "--prove"]),
    ]
    header(["work", "one thread", "two", "ratio", "two separate processes"])
    for name, arguments in cases:
        turns = []
        for _ in range(3):
            one, two = (mindist(*arguments, threads=count) for count in (1, 2))
            assert one["codeword"] == two["codeword"]
            with ThreadPoolExecutor() as pool:
                pair = [pool.submit(mindist, *arguments) for _ in range(2)]
            apart = sum(future.result()["seconds"] for future in pair) / 4
            turns.append((one["seconds"], two["seconds"], apart))
        alone, shared, apart = map(min, zip(*turns, strict=True))
        row(name, duration(alone), duration(shared), times(alone / shared), times(alone / apart))


def shards(codes: Path) -> None:
    """Sixteen shards of a proof, one after another, against one job: the best of three turns."""
    header(["code", "one job", "sum of 16 shards", "ratio", "slowest over fastest"])
    with tempfile.TemporaryDirectory() as folder:
        cases: list[tuple[str, list[Argument]]] = [
            ("random [166,66]", [write_random(Path(folder) / "longer.txt", 166, 66)]),
            ("random [158,64]", [write_random(Path(folder) / "code.txt", 158, 64)]),
            ("`bklc_126_50`", [codes / "proof/bklc_126_50.txt"]),
            ("`bicycle_360`, by clusters", [*css(codes, "bicycle_360"), "--side", "z"]),
        ]
        for name, arguments in cases:
            jobs = ["0/1", *(f"{index}/16" for index in range(16))]
            turns = [
                [mindist(*arguments, "--prove", "--shard", job)["seconds"] for job in jobs]
                for _ in range(3)
            ]
            whole, *parts = map(min, zip(*turns, strict=True))
            ratios = map(times, (sum(parts) / whole, max(parts) / min(parts)))
            row(name, duration(whole), duration(sum(parts)), *ratios)


def counting() -> None:
    """The proof of a random code's distance, and a count to one less once a row is made that light."""
    header(["code", "proof", "count", "ratio"])
    with tempfile.TemporaryDirectory() as folder:
        for n, k in [(120, 60), (140, 60), (150, 64)]:
            path = write_random(Path(folder) / "code.txt", n, k)
            proof = mindist(path, "--prove")
            weight, rows = proof["upper_bound"] - 1, path.read_text().splitlines()
            path.write_text("\n".join([*rows[1:], ("1" * weight).ljust(n, "0")]))
            count = mindist(path, "--count-to", weight)
            assert count["counting"]["complete"] and count["counts"]
            figures = duration(proof["wall"]), duration(count["wall"])
            row(f"[{n},{k},{weight + 1}]", *figures, times(count["wall"] / proof["wall"]))


def calibration() -> None:
    """How often collision search misses a planted word, beside its own estimate of that chance."""
    n, k, weight, trials = 120, 60, 12, 300
    header(["rounds", "mean estimate", "share missed"])
    dice = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "code.txt"
        for rounds in (3, 10, 30, 100):
            estimate, missed = 0.0, 0
            for seed in range(trials):
                rows = [dice.getrandbits(n) for _ in range(k - 2)]
                planted = sum(1 << column for column in dice.sample(range(n), weight))
                # A word in plain sight, heavier by one, makes the estimate about the planted one.
                rows += [planted, (1 << (weight + 1)) - 1]
                path.write_text("".join(f"{word:0{n}b}\n" for word in rows))
                options: list[Argument] = ["--evaluations", rounds, "--seed", seed]
                result = mindist(path, "--method", "collision", *options)
                estimate += result["miss_chance_estimate"]
                missed += result["upper_bound"] > weight
            row(rounds, f"{estimate / trials:.2f}", f"{missed / trials:.2f}")
