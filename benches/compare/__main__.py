"""python3 benches/compare NAME [PATH ...]: prints one table of docs/benchmarks.md.

Build with `cargo build --release` first. `codes` is a folder of benchmark codes, laid out as that
page describes. MINDIST_BACKEND in the environment names another back end than the best.
"""

import inspect
import sys
from collections.abc import Callable
from pathlib import Path

import alone
import paper
import peers
import quantum
import release
import sparse

MEASUREMENTS: list[Callable[..., None]] = [
    paper.table1,
    paper.default_search,
    alone.methods,
    alone.growth,
    alone.reading,
    alone.threads,
    alone.shards,
    alone.counting,
    alone.calibration,
    sparse.sparse_search,
    sparse.sparse_growth,
    sparse.sparse_proofs,
    quantum.records,
    quantum.board,
    quantum.stabilizers,
    release.release,
    release.residues,
    peers.isd,
    peers.provers,
    peers.guava,
    peers.dist_m4ri,
]


def main() -> None:
    for measurement in MEASUREMENTS:
        if sys.argv[1:2] == [measurement.__name__]:
            return measurement(*map(Path, sys.argv[2:]))
    print(__doc__)
    for measurement in MEASUREMENTS:
        usage = " ".join([measurement.__name__, *inspect.signature(measurement).parameters])
        print(f"  {usage}\n      {(measurement.__doc__ or '').splitlines()[0]}")
    sys.exit(2)


main()
