"""Races against other programs, whose binaries are given as arguments."""

import random
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from program import (
    BINARY,
    Argument,
    Run,
    css,
    duration,
    header,
    mindist,
    plain_rows,
    row,
    run,
    time_to,
    times,
)

SEEDS = 20


def systematic_part(rows: list[list[str]]) -> list[str]:
    """A of [I | A], for independent binary rows whose first columns are an information set."""
    n, words = len(rows[0]), [int("".join(entries), 2) for entries in rows]
    for rank in range(len(words)):
        bit = 1 << (n - 1 - rank)
        pivot = next(index for index in range(rank, len(words)) if words[index] & bit)
        words[rank], words[pivot] = words[pivot], words[rank]
        words = [w ^ words[rank] if i != rank and w & bit else w for i, w in enumerate(words)]
    return [f"{word:0{n}b}"[len(words) :] for word in words]


def isd_time(binary: Path, kind: str, path: Path, weight: int) -> float:
    """The peer seeds itself, and prints `weight: word` for each better word until it is stopped."""
    start = time.perf_counter()
    command = [str(binary), "1", kind, str(path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as peer:
        assert peer.stdout
        found = (re.match(r"(\d+): ", line) for line in peer.stdout)
        next(match for match in found if match and int(match[1]) <= weight)
        peer.kill()
    return time.perf_counter() - start


def isd(codes: Path, binary: Path) -> None:
    """Mean time to a weight, process start included, beside vvasseur/isd in low-weight mode."""
    challenge, bch = codes / "binary/LW_1280_0", codes / "binary/bch_511_376.txt"
    header(["code", "weight", "isd", "auto", "ratio", "collision alone", "ratio"])
    with tempfile.TemporaryDirectory() as folder:
        converted, lines = Path(folder) / "bch", "\n".join(systematic_part(plain_rows(bch)))
        converted.write_text(f"# n\n511\n# k\n376\n# w\n0\n# H\n{lines}\n# s\n{'0' * 135}\n")
        for path, kind, theirs, weight, seeds in [
            (challenge, "LW", challenge, 246, 40),
            (bch, "GO", converted, 33, 10),
        ]:
            peer = statistics.mean(isd_time(binary, kind, theirs, weight) for _ in range(seeds))
            cells = []
            for method in ("auto", "collision"):
                mean, _, _ = time_to(weight, seeds, 60, path, "--method", method, clock="wall")
                cells += [duration(mean), times(peer / mean)]
            row(f"`{path.stem}`", weight, duration(peer), *cells)


def guava_file(path: Path, rows: list[list[str]], q: int) -> Path:
    lines = [f"{len(rows)} {len(rows[0])} {q}", *map(" ".join, rows)]
    path.write_text("\n".join(lines) + "\n")
    return path


def shown(peer: Run) -> str:
    return ("over " if peer.timed_out else "") + duration(peer.seconds)


def reports(peer: Run, distance: int) -> bool:
    """Whether a peer that finished names this distance last."""
    found = re.findall(r"(?:[Dd]istance of input matrix|Minimum weight)\D*(\d+)", peer.output)
    return peer.timed_out or found[-1:] == [str(distance)]


def provers(codes: Path, algorithm_994: Path, minimum_weight: Path, *names: Path) -> None:
    """Whole-process time beside Algorithm 994 and GUAVA, on the named codes or on all.

    A peer is stopped after 120 s, and GUAVA also once it has lost to Algorithm 994.
    """
    header(["code", "d", "mindist", "Algorithm 994", "GUAVA", "ratio to the faster"])
    ratios, total = [], 0.0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Its algorithm 4, with five saved generators, one core and ten permutations.
        (folder / "config.in").write_text("4 a\n5 b\n1 c\n10 d\n0 e\n")
        for path in sorted((codes / "proof").iterdir(), key=lambda path: path.stat().st_size):
            ours, rows = mindist(path, "--prove"), plain_rows(path)
            total += ours["wall"]
            cells = [f"[{ours['n']},{ours['k']}]", ours["upper_bound"], duration(ours["wall"])]
            if names and Path(path.stem) not in names:
                row(*cells, "not run", "not run", "")
                continue
            lines = [f"{len(rows)} {len(rows[0])} dimensions", *(f"[{' '.join(r)}]" for r in rows)]
            (folder / "code.in").write_text("\n".join(lines) + "\n")
            first = run([algorithm_994, "code.in"], 120, folder)
            divisible = {1: [], 2: ["--mod", "1"], 4: ["--mod", "4"]}[ours["proof"]["divisor"]]
            second = run(
                [minimum_weight, *divisible, guava_file(folder / "g", rows, 2)], first.seconds
            )
            assert reports(first, ours["upper_bound"]) and reports(second, ours["upper_bound"])
            ratio = min(first.seconds, second.seconds) / ours["wall"]
            finished = not (first.timed_out and second.timed_out)
            ratios += [ratio] if finished else []
            row(*cells, shown(first), shown(second), ("" if finished else "over ") + times(ratio))
    mean = times(statistics.geometric_mean(ratios))
    print(f"\nGeometric mean where a peer finished: {mean}. All of ours: {duration(total)}.")


def gap_distance(path: Path, q: int, limit: float) -> tuple[int | None, float]:
    """GUAVA's distance and time, without GAP's start. Over GF(3) it calls `minimum-weight`."""
    script = path.with_suffix(".g")
    routine = "MinimumWeight" if q <= 3 else "MinimumDistance"
    timed = f'd := {routine}(C);; Print("RESULT ", d, " ", NanosecondsSinceEpoch() - t, "\\n");'
    code = run([BINARY, "convert", path, "--field", q, "--to", "gap"]).output
    script.write_text(f"{code}t := NanosecondsSinceEpoch();;\n{timed}\nQUIT;\n")
    found = re.search(r"RESULT (\d+) (\d+)", run(["timeout", limit, "gap", "-q", script]).output)
    return (int(found[1]), int(found[2]) / 1e9) if found else (None, limit)


def guava() -> None:
    """Random codes over GF(3), GF(4), GF(8) and GF(9) beside GUAVA, through `gap` on the PATH."""
    header(["code", "d", "mindist", "GUAVA", "ratio"])
    dice = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        for q, n, k in [(3, 78, 37), (4, 36, 14), (8, 26, 9), (9, 26, 9)]:
            path = Path(folder) / "code.txt"
            rows = ("".join(str(dice.randrange(q)) for _ in range(n)) for _ in range(k))
            path.write_text("\n".join(rows))
            ours, (distance, seconds) = (
                mindist(path, "--field", q, "--prove"),
                gap_distance(path, q, 30),
            )
            assert distance in (None, ours["upper_bound"])
            over = "" if distance else "over "
            theirs = [over + duration(seconds), over + times(seconds / ours["wall"])]
            row(f"[{n},{k}] over GF({q})", ours["upper_bound"], duration(ours["wall"]), *theirs)


def dist_m4ri(codes: Path, binary: Path) -> None:
    """dist-m4ri's random search for 60 s, and its cluster search, on one thread."""

    def peer(*options: Argument) -> tuple[list[int], float]:
        done = run([binary, "debug=0", "threads=1", "seed=1", *options], 90)
        return [
            int(number) for number in re.findall(r"\d+", done.output.splitlines()[-1])
        ], done.seconds

    def checks(name: str) -> list[Argument]:
        return [f"finH={codes}/css/{name}_hx.mtx", f"finG={codes}/css/{name}_hz.mtx"]

    header(["code", "dist-m4ri's weight after 60 s", "mindist to that weight", "ratio"])
    for name in ("tanner_612", "bicycle_756", "bicycle_1080"):
        (_, weight, *_), seconds = peer("method=1", "steps=1000000000", "timeout=60", *checks(name))
        mean, _, _ = time_to(weight, SEEDS, 60, *css(codes, name), "--side", "z", clock="wall")
        row(f"`{name}`", weight, duration(mean), times(seconds / mean))

    header(["code", "dist-m4ri's lower bound", "time", "mindist's", "time", "ratio"])
    with tempfile.TemporaryDirectory() as folder:
        tanner, market = codes / "ldpc/tanner_155_64.txt", Path(folder) / "tanner.mtx"
        lines = run([BINARY, "convert", tanner, "--to", "mtx"]).output.splitlines()
        market.write_text("".join(f"{line}\n" for line in lines if not line.startswith("% ")))
        cases: list[tuple[str, list[Argument], list[Argument]]] = [
            (
                "[[144,12,12]], side z",
                checks("bicycle_144"),
                [*css(codes, "bicycle_144"), "--side", "z"],
            ),
            ("Tanner's [155,64,20]", [f"finH={market}"], [tanner]),
        ]
        for name, theirs, arguments in cases:
            (bound, *_), seconds = peer("method=2", "wmax=20", "smax=0", "timeout=60", *theirs)
            ours = mindist(*arguments, "--prove")
            cells = [ours.get("z", ours)["lower_bound"], duration(ours["wall"])]
            row(name, bound, duration(seconds), *cells, times(seconds / ours["wall"]))
