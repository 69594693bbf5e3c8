"""`solve --proof`. The proofs themselves are tested in tests/engines/clause_learning/proof."""

import json
import re
import shutil
import subprocess

import pytest


def ending(path):
    return path.read_text().splitlines()[-2:]


def test_the_checker_accepts_the_files(crewline, pair, tmp_path):
    if not shutil.which("pumpkin-checker"):
        pytest.skip("pumpkin-checker is not on the PATH; see docs/proofs.md")
    crewline("solve", pair, "--proof", "v1.2")
    subprocess.run(["pumpkin-checker", "v1.2.fzn", "v1.2.drcp"], cwd=tmp_path, check=True)


def test_the_manual_shows_the_files_as_they_are(crewline, root, tmp_path):
    page = (root / "docs/proofs.md").read_text()
    project, model, last_lines = re.findall(r"^```(?:json|text)\n(.*?)^```", page, re.S | re.M)
    (tmp_path / "plan.json").write_text(project)
    assert "Proof" in crewline("solve", "plan.json", "--proof", "plan").stdout
    assert (tmp_path / "plan.fzn").read_text().endswith(model)
    assert ending(tmp_path / "plan.drcp") == last_lines.splitlines()


def test_infeasibility_within_a_horizon(crewline, pair, tmp_path):
    crewline("solve", pair, "--horizon", 6, "--proof", "p", status=3)
    assert ending(tmp_path / "p.drcp")[1] == "c UNSAT"


@pytest.mark.parametrize("horizon", [[], ["--horizon", 10**9]])
def test_other_infeasibility_says_what_it_rests_on(crewline, pair, tmp_path, horizon):
    link = {"from": "a", "to": "b", "type": "SS", "max_lag": 2}
    pair.write_text(json.dumps(json.loads(pair.read_text()) | {"links": [link]}))
    summary = crewline("solve", pair, *horizon, "--proof", "p", status=3).stdout
    assert "up to 7, the serial length" in summary
    assert "[makespan >= 8]" in ending(tmp_path / "p.drcp")[0]


def test_the_result_claims_no_more_than_the_proof(crewline, hard, tmp_path):
    result = crewline.json("solve", hard, "--work-limit", 0.1, "--threads", 1, "--proof", "p")
    assert result["status"] == "feasible" and result["bound"] < result["stats"]["engine_bound"]
    assert f"[makespan >= {result['bound']}]" in ending(tmp_path / "p.drcp")[0]
    assert "bound_cause" not in result


def test_infeasibility_that_the_proof_does_not_reach_is_unknown(crewline, hard):
    flags = ["--horizon", 200, "--work-limit", 0.05, "--threads", 1]
    crewline("solve", hard, *flags, "--no-explain", status=3)
    summary = crewline("solve", hard, *flags, "--proof", "p", status=4).stdout
    assert "unchecked verdict is infeasible" in summary


def test_a_refusal_names_the_feature(crewline, boiler, tmp_path):
    assert "a proof cannot cover" in crewline("solve", boiler, "--proof", "p", status=2).stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "stem, words", [("missing/p", "missing/p.fzn"), ("p", "p.drcp"), ("./", "needs a name")]
)
def test_an_unwritable_proof_is_reported_before_the_search(crewline, hard, tmp_path, stem, words):
    (tmp_path / "p.drcp").mkdir()
    assert words in crewline("solve", hard, "--time-limit", 600, "--proof", stem, status=2).stderr
    assert not (tmp_path / "p.fzn").exists()
