import pytest

import crewline


def test_a_proof_is_written_beside_its_model(pair, tmp_path):
    assert crewline.solve(pair, proof=tmp_path / "pair").bound == 7
    assert "pumpkin_cumulative([start_1, start_2]" in (tmp_path / "pair.fzn").read_text()
    assert "[makespan >= 7]" in (tmp_path / "pair.drcp").read_text().splitlines()[-2]


def test_a_proof_raises_the_usual_errors(pair, tmp_path):
    with pytest.raises(crewline.OutputError, match="pair.fzn"):
        crewline.solve(pair, proof=tmp_path / "missing" / "pair")
    pair.objective, pair.horizon = "resource_cost", 9
    with pytest.raises(crewline.UnsupportedError, match="resource_cost"):
        crewline.solve(pair, proof=tmp_path / "pair")


def test_each_case_of_a_study_needs_its_own_proof(pair, tmp_path):
    with pytest.raises(crewline.InputError, match="its own"):
        crewline.solve_many([pair, pair], proof=tmp_path / "both")
    crewline.solve_many([crewline.Case(pair, proof=tmp_path / "one")], save_to=tmp_path, workers=1)
    assert (tmp_path / "one.drcp").exists()
