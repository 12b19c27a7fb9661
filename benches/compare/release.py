"""This build beside an earlier one, whose binary is given as an argument."""

import tempfile
from pathlib import Path

from paper import source
from program import BINARY, Argument, Result, css, duration, header, mindist, row, time_to, times

TURNS = 5


def write_residues(path: Path, p: int) -> Path:
    """The binary quadratic residue code of a prime length, from an idempotent of odd weight."""
    support = {root * root % p for root in range(0 if p % 4 == 1 else 1, p)}
    rows = ("".join("01"[(at - shift) % p in support] for at in range(p)) for shift in range(p))
    path.write_text("\n".join(rows))
    return path


def residues(earlier: Path) -> None:
    """Whole-process proofs of quadratic residue codes, the earlier one predicted after a minute."""

    def seconds(result: Result) -> float:
        total: float = result["wall"] + result["proof"].get("predicted_seconds_left", 0)
        return total

    header(["code", "d", "earlier", "now", "ratio"])
    with tempfile.TemporaryDirectory() as folder:
        for p in (103, 127, 137, 151, 167, 191):
            path = write_residues(Path(folder) / "code.txt", p)
            arguments: list[Argument] = [path, "--generator", "--prove"]
            before, now = mindist(*arguments, "--time", 60, binary=earlier), mindist(*arguments)
            cells = [
                duration(seconds(one)) + ("" if one["exact"] else ", predicted")
                for one in (before, now)
            ]
            row(f"QR({p})", now["upper_bound"], *cells, times(seconds(before) / seconds(now)))


def release(codes: Path, earlier: Path) -> None:
    """Whole-process time of fixed work, the best of five turns, and of searches over 40 seeds."""
    hard, challenge = source("gf8_90_50_hard"), codes / "binary/LW_1280_0"
    fixed: list[tuple[str, list[Argument]]] = [
        ("[30,14] over GF(8), proven", source("gf8_30_14")),
        ("ga, `qr_223_112`", [*source("qr_223_112"), "--generations", 10_000]),
        ("ga, `gf8_130_75`", [*source("gf8_130_75"), "--generations", 10_000]),
        ("walk, `gf8_90_50_hard`", [*hard, "--method", "walk", "--evaluations", 200_000]),
        ("walk, `LW_1280_0`", [challenge, "--method", "walk", "--evaluations", 50_000]),
    ]
    for name in ("bklc_80_47", "bklc_97_50", "bklc_111_57", "bklc_128_44", "bklc_126_50"):
        fixed.append((f"proof, `{name}`", [codes / f"proof/{name}.txt", "--prove"]))
    fixed.append(("proof, `tanner_155_64`", [codes / "ldpc/tanner_155_64.txt", "--prove"]))
    searches: list[tuple[str, list[Argument], int]] = [
        ("gf8_90_19", source("gf8_90_19"), 49),
        ("gf8_130_95", source("gf8_130_95"), 18),
        ("gf8_90_50_hard", hard, 22),
        ("qr_223_112", source("qr_223_112"), 31),
        ("bch_511_376", [codes / "binary/bch_511_376.txt"], 33),
        ("LW_1280_0", [challenge], 246),
        ("bicycle_756", [*css(codes, "bicycle_756"), "--side", "z"], 34),
        ("tanner_432", [*css(codes, "tanner_432"), "--side", "z"], 30),
    ]
    binaries = (earlier, BINARY)
    header(["work", "earlier", "now", "ratio"])
    for name, arguments in fixed:
        turns = [
            [mindist(*arguments, binary=one)["wall"] for one in binaries] for _ in range(TURNS)
        ]
        before, now = map(min, zip(*turns, strict=True))
        row(name, duration(before), duration(now), times(before / now))
    for name, arguments, weight in searches:
        before, now = (
            time_to(weight, 40, 60, *arguments, clock="wall", binary=one)[0] for one in binaries
        )
        row(f"`{name}` to {weight}", duration(before), duration(now), times(before / now))
