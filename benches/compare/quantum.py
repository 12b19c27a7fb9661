"""Quantum codes beside published weights, a peer, and the plain reduction."""

import json
import re
import sys
import tempfile
from pathlib import Path

from program import Argument, css, duration, header, mindist, row, run, times

PEER_LIMIT = 120
# Its default method, timed without the start of Python. It takes [Z | X].
QUBITSERF = """
import json, sys, time
sys.path.insert(0, sys.argv[1])
import numpy
from qubitserf import distfind
matrix = numpy.array(json.loads(sys.argv[2]), numpy.uint8)
start = time.perf_counter()
print(distfind.stabilizer_distance(matrix, threads=1), time.perf_counter() - start)
"""


def records(codes: Path) -> None:
    """The lightest operator on each side of some CSS codes after 20 s, and when it was found."""
    names = [f"tanner_{n}" for n in (432, 504, 612, 648)]
    names += [f"bicycle_{n}" for n in (756, 1080, 2160)]
    header(["code", "X", "found after", "Z", "found after"])
    for name in names:
        cells = []
        for side in "xz":
            result = mindist(*css(codes, name), "--side", side, "--time", 20)[side]
            cells += [result["upper_bound"], duration(result["best_seconds"])]
        row(f"`{name}`", *cells)


def board(folder: Path) -> None:
    """How many codes of the qldpc-challenge have their claim met in 10 s, and how many are proven."""
    paths, missed, proven = sorted(folder.glob("*.json")), [], 0
    for path in paths:
        claim = json.loads(path.read_text())["distance"]["d"]
        if mindist(path, "--target", claim, "--time", 10)["upper_bound"] > claim:
            missed.append(path.stem)
        proven += mindist(path, "--prove", "--time", 10)["exact"]
    print(f"Of {len(paths)} codes, {proven} are proven. These claims were not met: {missed}")


def generators(path: Path) -> list[tuple[list[int], list[int]]]:
    """The X and Z parts of each line, which is a Pauli string or [X | Z]."""
    parts = []
    for line in path.read_text().splitlines():
        if "|" in line:
            x, z = ([int(bit) for bit in re.findall("[01]", half)] for half in line.split("|"))
        else:
            x, z = ([int(letter in letters) for letter in line] for letters in ("XY", "ZY"))
        parts.append((x, z))
    return parts


def tripled(path: Path, folder: Path) -> list[Argument]:
    """The code with (x, z, x + z) for each qubit, outside the image of its stabilizer."""
    rows = generators(path)
    n = len(rows[0][0])
    checks = [z + x + [0] * n for x, z in rows]
    checks += [[int(column == qubit) for column in range(n)] * 3 for qubit in range(n)]
    subcode = [x + z + [a ^ b for a, b in zip(x, z, strict=True)] for x, z in rows]
    for name, matrix in (("checks", checks), ("subcode", subcode)):
        (folder / name).write_text("".join("".join(map(str, line)) + "\n" for line in matrix))
    if len(rows) == n:
        return [folder / "checks", "--parity-check"]
    return ["--hx", folder / "checks", "--hz", folder / "subcode", "--side", "z"]


def stabilizers(codes: Path, release: Path, qubitserf: Path) -> None:
    """Whole-process proofs beside tripling in release 0.1.0, and beside Qubitserf's package folder."""
    header(["code", "mindist", "tripling", "ratio", "Qubitserf", "ratio"])
    for name in ("30_0", "38_4", "51_12", "58_12", "52_10", "57_4"):
        path = codes / f"stabilizer/table_{name}.txt"
        turns = [mindist(path, "--stabilizer", "--prove") for _ in range(3)]
        ours, distance = min(turn["wall"] for turn in turns), turns[0]["upper_bound"]
        with tempfile.TemporaryDirectory() as folder:
            arguments = [*tripled(path, Path(folder)), "--prove"]
            plain = [mindist(*arguments, binary=release) for _ in range(3 if ours < 0.2 else 1)]
        assert plain[0].get("z", plain[0])["upper_bound"] == 2 * distance
        tripling = min(turn["wall"] for turn in plain)
        matrix = json.dumps([z + x for x, z in generators(path)])
        peer = run([sys.executable, "-c", QUBITSERF, qubitserf, matrix], PEER_LIMIT)
        if peer.timed_out:
            cells = [f"over {PEER_LIMIT} s", f"over {times(PEER_LIMIT / ours)}"]
        elif (answer := peer.output.split())[0] == "-1":
            cells = ["takes no k = 0", ""]
        else:
            assert int(answer[0]) == distance
            cells = [duration(float(answer[1])), times(float(answer[1]) / ours)]
        title = f"[[{name.replace('_', ',')},{distance}]]"
        row(title, duration(ours), duration(tripling), times(tripling / ours), *cells)
