"""The Python in the manual runs, and prints what its comments say."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from codes import ROOT, SAMPLES


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_a_page(
    page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    """The blocks of a page run in order, in one namespace, beside a copy of the sample codes."""
    text = (ROOT / page).read_text(encoding="utf-8")
    blocks = list(re.finditer(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL))
    assert blocks, f"{page} shows no Python"
    shutil.copytree(SAMPLES, tmp_path / "examples/codes")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for block in blocks:
        # Blank lines give a traceback the page's line numbers.
        source = "\n" * text.count("\n", 0, block.start(1)) + block[1]
        exec(compile(source, page, "exec"), namespace)  # noqa: S102
        printed = capsys.readouterr().out
        for promised in re.findall(r"^ *print\(.*\) +# (.*)$", block[1], re.MULTILINE):
            assert promised in printed.splitlines()


def test_the_screening_example() -> None:
    line = [sys.executable, str(ROOT / "examples/screen_bicycles.py"), "--codes", "40"]
    printed = subprocess.run(line, capture_output=True, text=True, check=True).stdout
    assert re.search(r"^[1-9]\d* of 40 codes have d >= 10", printed, re.MULTILINE)
