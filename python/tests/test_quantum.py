"""Stabilizer codes and circuits, with Stim as the reference."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import qldpc
import scipy.sparse
import stim

import mindist
from codes import FIVE_QUBITS, HAMMING


def surface_code(distance: int) -> Any:
    return stim.Circuit.generated(
        "surface_code:rotated_memory_z",
        distance=distance,
        rounds=6,
        after_clifford_depolarization=0.001,
        before_measure_flip_probability=0.001,
    )


def test_every_form_of_the_five_qubit_code(tmp_path: Path) -> None:
    operators = [stim.PauliString(text) for text in FIVE_QUBITS]
    matrix = np.array([np.concatenate(one.to_numpy()) for one in operators])
    (tmp_path / "code.txt").write_text("\n".join(FIVE_QUBITS))
    forms: list[Any] = [FIVE_QUBITS, operators, iter(operators), np.array(FIVE_QUBITS), matrix]
    forms += [scipy.sparse.csr_matrix(matrix), tmp_path / "code.txt"]
    forms += [mindist.read(tmp_path / "code.txt"), [-operators[0], *FIVE_QUBITS[1:]]]
    results = [mindist.stabilizer_distance(form) for form in forms]
    interleaved = matrix.reshape(4, 2, 5).transpose(0, 2, 1).reshape(4, 10)
    results.append(mindist.stabilizer_distance(interleaved, interleaved=True))
    results.append(mindist.distance(generator=matrix, stabilizer=True))
    for result in results:
        assert (result.kind, result.n, result.k, result.distance) == ("stabilizer", 5, 1, 3)
        logical = stim.PauliString(result.operator)
        assert logical.weight == 3 and all(logical.commutes(one) for one in operators)
        assert mindist.verify(result, stabilizers=FIVE_QUBITS)


def test_stims_short_strings_are_padded() -> None:
    result = mindist.stabilizer_distance([stim.PauliString("Z0*Z1"), stim.PauliString("Z1*Z2")])
    assert (result.n, result.k, result.distance) == (3, 1, 1)


@pytest.mark.parametrize(
    ("strings", "cause"),
    [
        (["title", *FIVE_QUBITS], "item 0"),
        (["XX", ""], "item 1"),
        (["XX,ZZ"], "item 0"),
        (["XXX", "ZZ"], "2 qubits"),
        (["XI", "ZI"], "gauge="),
    ],
)
def test_no_string_is_passed_over(strings: list[str], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        mindist.stabilizer_distance(strings)


def test_qldpc_stabilizer_and_subsystem_codes() -> None:
    five = mindist.stabilizer_distance(qldpc.codes.FiveQubitCode())
    assert (five.kind, five.k, five.distance) == ("stabilizer", 1, 3)
    assert mindist.stabilizer_distance(qldpc.codes.SteaneCode()).distance == 3
    for function in mindist.distance, mindist.css_distance, mindist.stabilizer_distance:
        result = function(qldpc.codes.BaconShorCode(4))
        assert (result.kind, result.n, result.k, result.distance) == ("subsystem", 16, 1, 4)


def test_additive_codes_and_observables() -> None:
    generator = [[1, 1, 0], [2, 2, 2]]
    assert mindist.distance(generator=generator, field=4).distance == 1
    assert mindist.distance(generator=generator, field=4, additive=True).distance == 2
    checks = [row + [0] for row in HAMMING]
    assert mindist.distance(parity_check=checks).distance == 1
    assert mindist.distance(parity_check=checks, observables=[[1] * 7 + [0]]).distance == 3


def test_circuits_models_and_their_files(tmp_path: Path) -> None:
    circuit = surface_code(3)
    model = circuit.detector_error_model(decompose_errors=True)
    circuit.to_file(tmp_path / "memory.stim")
    model.to_file(tmp_path / "memory.dem")
    for form in circuit, model, tmp_path / "memory.stim", tmp_path / "memory.dem", str(model):
        result = mindist.circuit_distance(form, prove=True)
        assert (result.kind, result.k, result.codeword) == ("circuit", 1, None)
        assert result.distance == len(circuit.shortest_graphlike_error()) == 3
        assert mindist.verify(result, circuit=form)


@pytest.mark.parametrize("is_decomposed", [False, True])
def test_the_faults_are_gates_that_flip_only_the_observable(is_decomposed: bool) -> None:
    circuit = surface_code(3)
    source = circuit.detector_error_model(decompose_errors=True) if is_decomposed else circuit
    result = pickle.loads(pickle.dumps(mindist.circuit_distance(source)))
    explained = result.explain(circuit) if is_decomposed else result.explain()
    flipped: set[str] = set()
    for error in explained:
        assert error.circuit_error_locations[0].instruction_targets.gate
        flipped ^= {str(term.dem_target) for term in error.dem_error_terms}
    assert flipped == {"L0"} and len(explained) == len(result.faults()) == 3


def test_what_cannot_be_explained() -> None:
    result = mindist.circuit_distance(surface_code(3).detector_error_model())
    with pytest.raises(ValueError, match="stim.Circuit"):
        result.explain()
    with pytest.raises(ValueError, match="errors, but the result is for"):
        result.faults(surface_code(5))
    with pytest.raises(TypeError, match="stim.Circuit"):
        mindist.circuit_distance(HAMMING)
    assert mindist.circuit_distance(surface_code(3).without_noise()).upper_bound is None
