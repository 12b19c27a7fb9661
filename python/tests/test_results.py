"""What a result offers, and that it is the command line's."""

import copy
import json
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pytest

import mindist
from codes import HAMMING, SAMPLES, hard_code, random_matrix
from mindist import _options

HX, HZ = SAMPLES / "bicycle_144_hx.mtx", SAMPLES / "bicycle_144_hz.mtx"


def command(*arguments: object) -> subprocess.CompletedProcess[str]:
    line = [sys.executable, "-m", "mindist", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, check=False)


def untimed(text: str) -> Any:
    return json.loads(text, object_hook=lambda d: {k: d[k] for k in d if "seconds" not in k})


def test_the_record_is_that_of_the_command_line() -> None:
    file = SAMPLES / "table1/gf8_30_14.txt"
    options = "--field 8 --seed 5 --threads 1 --method walk --evaluations 100 --words 2 --json"
    result = mindist.distance(
        generator=file, field=8, seed=5, threads=1, method="walk", evaluations=1e2, words=2
    )
    assert untimed(result.to_json()) == untimed(command(file, *options.split()).stdout)
    for name, value in json.loads(result.to_json()).items():
        assert getattr(result, name) == value
        assert name in mindist.Result.__annotations__ | mindist.Bounds.__annotations__


def test_every_flag_is_a_keyword() -> None:
    words = command("--help-all").stdout.split()
    flags = {word[2:].replace("-", "_") for word in words if word.startswith("--")}
    others = {"help", "help_all", "version", "json", "each"}
    assert {flag for flag in flags if flag.isidentifier()} - others <= _options.ALL


def test_the_command_keeps_its_exit_statuses() -> None:
    assert command("--version").stdout.split() == ["mindist", mindist.__version__]
    refused = command(SAMPLES / "paper_example.txt")
    assert refused.returncode == 2 and "--field" in refused.stderr


def test_an_upper_bound_does_not_pass_for_a_distance() -> None:
    result: Any = mindist.distance(generator=hard_code(), evaluations=5)
    assert result.distance is None and not result.exact
    assert result.lower_bound < result.upper_bound
    assert not result.is_at_least(result.upper_bound)
    assert f"<= {result.upper_bound}" in repr(result) and "is an upper bound" in str(result)
    with pytest.raises(TypeError):
        int(result)
    with pytest.raises(TypeError, match="is_at_least"):
        bool(mindist.distance(parity_check=HAMMING, at_least=4))


def test_fields_that_are_absent_or_misspelt() -> None:
    result: Any = mindist.distance(parity_check=HAMMING)
    assert (result.words, result.x, result.at_least, result.operator) == (None,) * 4
    assert "upper_bound" in dir(result) and not hasattr(result, "upperbound")


def test_a_count_of_thousands_of_digits() -> None:
    text = mindist.distance(parity_check=HAMMING, count=True).to_json()
    huge = text.replace('"words":7', '"words":1' + "0" * 5000)
    counts = mindist.Result.from_json(huge).counts
    assert counts and counts[0]["words"] == 10**5000


def test_the_sides_of_a_css_code() -> None:
    hx, hz = (np.asarray(mindist.read(file, parity_check=True)) for file in (HX, HZ))
    result = mindist.css_distance(hx, hz, side="z", target=12)
    assert result.x is None and result.z and result.z.upper_bound == 12
    assert not (hx @ np.array(result.z.codeword) % 2).any()
    assert (result.kind, result.n, result.k, result.distance) == ("css", 144, 12, None)
    assert mindist.css_distance(HX, HZ, at_least=6).is_at_least(6)
    assert mindist.verify(result, hx=HX, hz=hz)


def test_pickles_keep_the_report_and_the_plot() -> None:
    result = mindist.css_distance(HAMMING, HAMMING)
    for twin in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        assert (twin.to_json(), str(twin)) == (result.to_json(), str(result))
        assert twin.plot() == result.plot()
    code = pickle.loads(pickle.dumps(mindist.Code(parity_check=HAMMING, field=3)))
    assert (mindist.distance(code).q, np.asarray(code).tolist()) == (3, HAMMING)


def test_plots_and_notebooks(tmp_path: Path) -> None:
    file = tmp_path / "<b>.txt"
    file.write_text("# generator matrix\n1 1 1")
    result = mindist.distance(file, plot=tmp_path / "run.svg")
    assert ElementTree.parse(tmp_path / "run.svg").getroot().tag.endswith("svg")
    assert "&lt;b&gt;.txt" in result._repr_html_() and "<svg" in result._repr_html_()
    assert "3 runs" in mindist.distance(file, runs=3).plot()._repr_svg_()
    with pytest.raises(ValueError, match="nothing to draw"):
        mindist.Result.from_json(result.to_json()).plot()
    with pytest.warns(RuntimeWarning, match="could not be written"):
        assert mindist.distance(file, plot=tmp_path / "missing/run.svg").distance == 3


def test_a_file_of_several_codes() -> None:
    codes = mindist.read_each(f"A = [[1, 1, 1, 1, 1]]\nB = {HAMMING}\n", generator=True)
    assert [mindist.distance(code).distance for code in codes] == [5, 4]
    assert np.asarray(pickle.loads(pickle.dumps(codes[1]))).tolist() == HAMMING


def test_verify(tmp_path: Path) -> None:
    result = mindist.distance(parity_check=HAMMING)
    (tmp_path / "result.json").write_text(result.to_json())
    assert mindist.verify(tmp_path / "result.json", parity_check=HAMMING)
    assert not mindist.verify(result, generator=HAMMING)
    forged = json.loads(result.to_json()) | {"codeword": [1, 1, 0, 1, 0, 0, 0]}
    verdict = mindist.verify(json.dumps(forged), parity_check=HAMMING)
    assert not verdict and str(verdict).startswith("Not verified")


def test_shards_merge() -> None:
    code = mindist.Code(generator=random_matrix(30, 70))
    shards = [mindist.distance(code, prove=True, shard=(index, 3)) for index in range(3)]
    whole = mindist.distance(code, prove=True)
    assert mindist.merge(shards).distance == mindist.merge(*shards).distance == whole.distance
    with pytest.warns(RuntimeWarning, match="missing"):
        mindist.merge(shards[:2])
    with pytest.raises(ValueError, match="another code"):
        mindist.merge(whole, mindist.distance(generator=HAMMING))


def test_a_checkpoint_resumes(tmp_path: Path) -> None:
    code, file = mindist.Code(generator=hard_code()), tmp_path / "run.json"
    mindist.distance(code, evaluations=5, checkpoint=file)
    assert "resumed" in str(mindist.distance(code, evaluations=10, checkpoint=file))
    with pytest.warns(RuntimeWarning, match="could not be saved"):
        mindist.distance(code, evaluations=5, checkpoint=tmp_path / "missing/run.json")
