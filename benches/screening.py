"""The Python package beside its peers, on the codes of examples/screen_bicycles.py.

Run it as `PYTHONPATH=examples python benches/screening.py NAME`, with mindist, qldpc, ldpc and
codedistance installed. Times are CPU seconds of this process, on one thread. A peer's first call,
which may compile it, is not timed.
"""

import argparse
import os
import statistics
import time
import timeit
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from itertools import islice
from typing import Any, TypeVar

import numpy as np

import mindist
from screen_bicycles import SIZE, Bicycle, bicycles

BOUND = 10
TRIALS = [4, 16, 64, 256, 1024]
# The exact peers take minutes on a code of greater distance, and ldpc on one of greater dimension.
EXACT_DISTANCE = 6
EXACT_DIMENSION = 16

Answer = TypeVar("Answer")


def timed(
    work: Callable[[Bicycle], Answer], codes: Sequence[Bicycle]
) -> tuple[list[Answer], float]:
    work(codes[0])
    start = time.process_time()
    answers = [work(code) for code in codes]
    return answers, time.process_time() - start


def side_z(code: Bicycle, **options: Any) -> mindist.Bounds:
    side = mindist.css_distance(code.hx, code.hz, "z", threads=1, **options).z
    assert side is not None
    return side


def passes(code: Bicycle) -> bool:
    return side_z(code, at_least=BOUND).is_at_least(BOUND)


def overhead(_: int) -> None:
    """One call on the Hamming code, with no keyword but the matrix."""
    rows = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
    for checks in rows, np.array(rows):

        def call(checks: object = checks) -> None:
            assert mindist.distance(parity_check=checks).distance == 3

        cpu = timeit.timeit(call, timer=time.process_time, number=2000)
        wall = statistics.median(timeit.repeat(call, number=1, repeat=2000))
        print(
            f"{type(checks).__name__}: {cpu / 2:.3f} ms of CPU, median {1e3 * wall:.3f} ms of wall"
        )


def screening(count: int) -> None:
    """All 2,000 codes with a proof and with a search alone, then the first few beside qLDPC.

    A search errs by keeping a code that has a word below the bound. Each gets more and more trials.
    """
    from qldpc.codes import CSSCode
    from qldpc.decoders import bp_osd

    codes = list(islice(bicycles(seed=1), 2000))
    truth, seconds = timed(passes, codes)
    print(f"mindist, proven: {sum(truth)} of 2000 pass, {2000 / seconds:.0f} codes a second")
    seconds = timed(passes, codes[:count])[1]
    print(f"mindist, proven: {sum(truth[:count])} of {count} pass, {count / seconds:.0f} a second")

    def search(name: str, keeps: Callable[[int, Bicycle], bool], count: int, most: int) -> None:
        for trials in (trials for trials in TRIALS if trials <= most):
            kept, seconds = timed(partial(keeps, trials), codes[:count])
            assert all(is_kept for is_kept, is_good in zip(kept, truth) if is_good)
            wrong = sum(kept) - sum(truth[:count])
            rate = f"{count / seconds:.1f} codes a second"
            print(f"{name}, {trials} trials: {wrong} of {count} wrongly kept, {rate}", flush=True)
            if wrong == 0:
                break

    def ours(trials: int, code: Bicycle) -> bool:
        side = side_z(code, method="walk", evaluations=trials, target=BOUND - 1)
        return (side.upper_bound or 0) >= BOUND

    def theirs(decoder: Any, trials: int, code: Bicycle) -> bool:
        bound = CSSCode(code.hx, code.hz).get_distance_bound(
            trials, "Z", cutoff=BOUND - 1, backend="decoder", decoder=decoder
        )
        return bool(bound >= BOUND)

    search("mindist, search alone", ours, len(codes), TRIALS[-1])
    search("mindist, search alone", ours, count, TRIALS[-1])
    # The default decoder gains nothing from more trials. The other is both faster and better.
    peer = f"qldpc {version('qldpc')}"
    search(f"{peer}, default decoder", partial(theirs, None), count, 256)
    tuned = bp_osd(osd_method="osd_cs", osd_order=7, bp_method="ms", max_iter=20)
    search(f"{peer}, OSD-CS of order 7", partial(theirs, tuned), count, TRIALS[-1])


def exact(count: int) -> None:
    """Exact distances of the first few codes that each peer can finish."""
    from codedistance import CSScodeDistance
    from ldpc.code_util import compute_exact_code_distance
    from qldpc.codes import CSSCode

    def quantum(code: Bicycle) -> int | None:
        return side_z(code, prove=True).distance

    def classical(code: Bicycle) -> mindist.Result:
        return mindist.distance(parity_check=code.hx[:, :SIZE], prove=True, threads=1)

    def compare(package: str, what: str, codes: list[Bicycle], ours: Any, theirs: Any) -> None:
        (expected, our_time), (found, their_time) = timed(ours, codes), timed(theirs, codes)
        assert found == expected, (package, found, expected)
        print(
            f"{package} {version(package)}, {what}: equal on {len(codes)} codes with d in "
            f"{sorted(set(found))}; {their_time:.3g} s against {our_time:.3g} s, "
            f"{their_time / our_time:.1f}x",
            flush=True,
        )

    weak = (
        c
        for c in bicycles(1)
        if not side_z(c, at_least=EXACT_DISTANCE + 1).is_at_least(EXACT_DISTANCE + 1)
    )
    codes = list(islice(weak, count))
    compare("qldpc", "dZ", codes, quantum, lambda c: CSSCode(c.hx, c.hz).get_distance_exact("Z"))
    compare(
        "codedistance",
        "dZ by connected clusters",
        codes,
        quantum,
        lambda code: int(CSScodeDistance(code.hx, code.hz, "connectedClusterMW", {})["d"]),
    )
    # ldpc has no exact distance of a quantum code.
    warnings.filterwarnings("ignore", "This function has exponential complexity")
    codes = list(islice((c for c in bicycles(1) if classical(c).k <= EXACT_DIMENSION), count))
    compare(
        "ldpc",
        "the kernel of A",
        codes,
        lambda code: classical(code).distance,
        lambda code: compute_exact_code_distance(code.hx[:, :SIZE]),
    )


def main() -> None:
    measurements = {one.__name__: one for one in (overhead, screening, exact)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=measurements)
    parser.add_argument("--codes", type=int, default=50, help="how many codes a peer gets")
    options = parser.parse_args()
    os.environ["NUMBA_NUM_THREADS"] = "1"
    measurements[options.name](options.codes)


if __name__ == "__main__":
    main()
