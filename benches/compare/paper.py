"""Table 1 of the paper, by its own algorithm and by the default search."""

import os
import statistics

from program import TABLE_1, Argument, duration, header, mindist, row, time_to, times

# Code, distance, population, and the paper's GA result, loop, seconds and random result.
ROWS = [
    ("gf8_30_14", 12, 5, "12 (100)", 0, 0.0, "12 (100)"),
    ("gf8_60_30", 20, 5, "20 (100)", 0, 0.0, "20 (100)"),
    ("gf8_90_19", 49, 10, "49 (100)", 61, 0.03, "49 (96)"),
    ("gf8_90_50", 21, 20, "22 (49)", 423, 1.69, "22 (3)"),
    ("gf8_90_60", 16, 30, "16 (94)", 284, 1.91, "16 (37)"),
    ("gf8_130_75", 28, 150, "28 (10)", 524, 40.35, "30 (4)"),
    ("gf8_130_85", 23, 150, "23 (3)", 471, 40.11, "24 (12)"),
    ("gf8_130_95", 18, 50, "18 (91)", 320, 9.58, "18 (16)"),
    ("qr_223_112", 31, 5, "31 (100)", 39, 0.7, "31 (100)"),
]


def source(name: str) -> list[Argument]:
    return [TABLE_1 / f"{name}.txt", "--field", 8 if name.startswith("gf8") else 2]


def table1() -> None:
    """100 runs of 1,000 generations with the paper's populations, by the GA and at random."""
    columns = ["code", "d", "p", "ga", "loop", "time", "random"]
    header([*columns, "paper: ga", "loop", "time", "random"])
    for name, distance, population, *paper in ROWS:
        options: list[Argument] = ["--population", population, "--runs", 100, "--target", distance]
        results = (
            mindist(*source(name), *options, "--method", method, threads=os.cpu_count() or 1)
            for method in ("ga", "random")
        )
        ga, baseline = (result["runs"]["distribution"][0] for result in results)
        ours = [f"{best['weight']} ({best['runs']})" for best in (ga, baseline)]
        mean = [f"{ga['mean_generation']:.0f}", duration(ga["mean_seconds"])]
        theirs = [paper[0], paper[1], f"{paper[2]} s", paper[3]]
        row(f"`{name}`", distance, population, ours[0], *mean, ours[1], *theirs)


def default_search() -> None:
    """`auto` over 100 seeds against the paper's times, and against our own `ga` over 20."""
    header(["code", "auto: hits", "mean", "slowest", "allowed", "ga: mean", "ratio"])
    ratios = []
    for name, distance, population, _, _, seconds, _ in ROWS:
        mean, hits, slowest = time_to(distance, 100, 60, *source(name))
        ga, _, _ = time_to(distance, 20, 1.5, *source(name), "--population", population)
        ratios += [ga / mean] if ga > 0.1 else []
        figures = map(duration, (mean, slowest, max(seconds, 0.05), ga))
        row(f"`{name}`", f"{hits}/100", *figures, times(ga / mean))
    print(f"\nGeometric mean where ga needs over 0.1 s: {times(statistics.geometric_mean(ratios))}")
