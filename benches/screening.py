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
    """All 2,000 codes, and then the first few beside qLDPC's bound from a decoder.

    qLDPC's trials double until it rejects every code that has a word below the bound.
    """
    from qldpc.codes import CSSCode

    codes = list(islice(bicycles(seed=1), 2000))
    verdicts, seconds = timed(passes, codes)
    print(f"mindist: {sum(verdicts)} of 2000 proven, {2000 / seconds:.0f} codes a second")
    verdicts, ours = timed(passes, codes[:count])
    print(f"mindist: {sum(verdicts)} of the first {count} proven, in {ours:.3f} s")

    def survives(trials: int, code: Bicycle) -> bool:
        peer = CSSCode(code.hx, code.hz)
        return bool(peer.get_distance_bound_with_decoder("Z", trials, cutoff=BOUND - 1) >= BOUND)

    for trials in (2**power for power in range(4, 14)):
        theirs, seconds = timed(partial(survives, trials), codes[:count])
        assert all(kept for kept, is_good in zip(theirs, verdicts, strict=True) if is_good)
        wrong = sum(theirs) - sum(verdicts)
        print(
            f"qldpc {version('qldpc')}, {trials} trials: {wrong} wrongly kept, in {seconds:.2f} s, "
            f"{count / seconds:.1f} codes a second, {seconds / ours:.0f}x",
            flush=True,
        )
        if wrong == 0:
            break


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
            f"{their_time / our_time:.0f}x",
            flush=True,
        )

    weak = (
        c
        for c in bicycles(1)
        if not side_z(c, at_least=EXACT_DISTANCE + 1).is_at_least(EXACT_DISTANCE + 1)
    )
    codes = list(islice(weak, count))
    compare("qldpc", "dZ", codes, quantum, lambda c: CSSCode(c.hx, c.hz).get_distance_exact("Z"))
    for method in "BZDistMW", "connectedClusterMW":
        compare(
            "codedistance",
            f"dZ by {method}",
            codes,
            quantum,
            lambda code, method=method: int(CSScodeDistance(code.hx, code.hz, method, {})["d"]),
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
