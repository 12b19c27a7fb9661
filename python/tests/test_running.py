"""Signals, progress, threads and processes."""

import io
import multiprocessing
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest

import mindist
from codes import hard_code, random_matrix
from mindist import _progress

# A small code runs on the caller's thread, and a large one on another.
LENGTHS = pytest.mark.parametrize("length", [256, 400])


@pytest.fixture
def patient(monkeypatch: pytest.MonkeyPatch) -> None:
    """Shows progress from the first update."""
    monkeypatch.setattr(_progress, "SILENT_SECONDS", 0.0)


def word_of(seed: int) -> mindist.Result:
    """Long enough to start the library's threads."""
    code = random_matrix(60, 150, seed=seed)
    return mindist.distance(generator=code, method="walk", evaluations=3000, threads=2)


@LENGTHS
def test_ctrl_c_carries_the_best_result(length: int) -> None:
    code = mindist.Code(generator=hard_code(length))
    # A busy machine may take longer to stop a run than an interrupt waits.
    for _ in range(5):
        with pytest.raises(KeyboardInterrupt) as caught:
            mindist.distance(
                code, prove=True, progress=lambda _: signal.raise_signal(signal.SIGINT)
            )
        interrupt = pickle.loads(pickle.dumps(caught.value))
        if interrupt.result is not None:
            break
    assert interrupt.result.stop == "interrupted" and mindist.verify(interrupt.result, code)
    assert f"<= {interrupt.result.upper_bound}" in str(interrupt)


@LENGTHS
def test_other_threads_run_meanwhile_and_can_interrupt(length: int) -> None:
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    code = mindist.Code(generator=hard_code(length))
    with pytest.raises(mindist.Interrupted):
        timer.start()
        mindist.distance(code, prove=True, progress=False)
    timer.join()


@LENGTHS
@pytest.mark.parametrize("runs", [None, 4])
def test_a_callback_sees_progress_on_its_own_thread_and_can_stop(
    runs: int | None, length: int
) -> None:
    seen = []

    def watch(progress: mindist.Progress) -> None:
        seen.append((threading.current_thread(), progress))
        if len(seen) == 2:
            raise StopIteration

    result = mindist.distance(generator=hard_code(length), time="1h", runs=runs, progress=watch)
    assert result.stop == "interrupted"
    assert [thread for thread, _ in seen] == [threading.current_thread()] * 2
    assert 0 < seen[0][1].seconds <= seen[1][1].seconds and seen[1][1].text


def test_the_last_progress_has_the_results_bounds() -> None:
    seen: list[mindist.Progress] = []
    result = mindist.distance(generator=hard_code(), evaluations=5, progress=seen.append)
    assert (seen[-1].lower_bound, seen[-1].upper_bound) == (result.lower_bound, result.upper_bound)


@LENGTHS
def test_a_callbacks_exception_ends_the_run(length: int) -> None:
    with pytest.raises(ZeroDivisionError):
        mindist.distance(generator=hard_code(length), prove=True, progress=lambda _: 1 / 0)


@pytest.mark.parametrize(
    ("is_terminal", "options", "is_shown"),
    [(True, {}, True), (False, {}, False), (True, {"quiet": True}, False)],
)
def test_a_bar_only_on_a_terminal(
    patient: None, monkeypatch: pytest.MonkeyPatch, is_terminal: bool, options: Any, is_shown: bool
) -> None:
    stream = io.StringIO()
    monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    monkeypatch.setattr(sys, "stderr", stream)
    mindist.distance(generator=hard_code(), evaluations=5, **options)
    assert ("d <= " in stream.getvalue()) == is_shown
    assert stream.getvalue().endswith(" \r") == is_shown


def test_a_bar_in_a_notebook(patient: None, monkeypatch: pytest.MonkeyPatch) -> None:
    from IPython.core.interactiveshell import InteractiveShell

    shell, shown = InteractiveShell.instance(), []
    monkeypatch.setattr(shell, "kernel", object(), raising=False)
    monkeypatch.setattr(shell.display_pub, "publish", lambda data, **_: shown.append(data))
    result = mindist.distance(generator=hard_code(), evaluations=5)
    assert "d <= " in shown[1]["text/plain"] and shown[-1] == {"text/plain": ""}
    assert "<svg" in shell.display_formatter.format(result)[0]["text/html"]


def test_threads_give_the_same_words() -> None:
    with ThreadPoolExecutor(4) as pool:
        words = [result.codeword for result in pool.map(word_of, range(4))]
    assert words == [word_of(seed).codeword for seed in range(4)]


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_after_the_parent_used_threads(method: str) -> None:
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system cannot {method}")
    words = [word_of(seed).codeword for seed in range(2)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        results = pool.map_async(word_of, range(2)).get(timeout=300)
    assert [result.codeword for result in results] == words
