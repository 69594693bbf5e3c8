import json
import os
import signal
import time

import pytest

import crewline


def scenarios(pair, count):
    """Scenario k has the optimum 3 + k."""
    cases = {str(k): pair.copy() for k in range(count)}
    for k, project in enumerate(cases.values()):
        project.task("b").modes[0].duration = k
    return cases


def optima(study):
    return [outcome.result.objective for outcome in study.values()]


def test_one_bad_file_costs_only_its_row(pair, tmp_path, capsys):
    good, bad = tmp_path / "good.json", tmp_path / "bad.json"
    crewline.write(good, pair)
    bad.write_text("{")
    study = crewline.solve_many([bad, tmp_path / "missing.sm", good], save_to=tmp_path / "saved")
    assert list(study) == [str(bad), str(tmp_path / "missing.sm"), str(good)]
    assert "not valid JSON" in study[str(bad)].error
    assert study[str(good)].result.objective == 7
    assert "[3/3]" in capsys.readouterr().err
    (saved,) = (tmp_path / "saved").iterdir()
    assert crewline.check(pair, crewline.read_result(saved, pair)) == []


def test_a_case_has_its_own_options(pair, tmp_path):
    crewline.write(tmp_path / "p.json", pair)
    cases = {str(n): crewline.Case(tmp_path / "p.json", capacities={"crew": n}) for n in (3, 4)}
    assert optima(crewline.solve_many(cases, capacities={"crew": 0})) == [7, 4]
    with pytest.raises(TypeError, match="time_limt"):
        crewline.solve_many(cases, time_limt=1)


def test_a_case_with_a_set_of_pins_is_saved(pair, tmp_path):
    options = {"start_from": crewline.solve(pair), "pinned": {"a", "b"}, "save_to": tmp_path}
    assert [crewline.solve_many([pair], **options)["0"].resumed for _ in range(2)] == [False, True]
    (saved,) = tmp_path.iterdir()
    assert json.loads(saved.read_text())["format"] == "crewline-result/1"


def test_an_interrupted_study_resumes(pair, tmp_path):
    def interrupt(outcome, done, total):
        if done == 3:
            raise KeyboardInterrupt

    cases = scenarios(pair, 8)
    with pytest.raises(KeyboardInterrupt):
        crewline.solve_many(cases, save_to=tmp_path, on_progress=interrupt)
    study = crewline.solve_many(cases, save_to=tmp_path)
    assert sum(outcome.resumed for outcome in study.values()) == 3
    assert optima(study) == list(range(3, 11))


def test_a_search_cut_short_is_not_saved(pair, hard, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        crewline.solve_many(
            [hard, pair], workers=2, time_limit=600, save_to=tmp_path, on_progress=interrupt
        )
    assert [path.name[0] for path in tmp_path.iterdir()] == ["1"]


def test_a_changed_case_is_solved_again(pair, tmp_path):
    def run(**options):
        outcome = crewline.solve_many([pair], save_to=tmp_path, **options)["0"]
        return outcome.resumed, outcome.result.objective

    assert [run(), run(), run(seed=1)] == [(False, 7), (True, 7), (False, 7)]
    pair.resource("crew").capacity = 4
    assert run() == (False, 4)


def test_a_cluster_loses_nothing_when_a_worker_dies(pair, hard, cluster, tmp_path):
    distributed = pytest.importorskip("distributed")
    # The slow cases keep both workers busy while one is killed.
    slow = {f"slow {k}": crewline.Case(hard, time_limit=0.4, seed=k) for k in range(8)}
    cases = slow | scenarios(pair, 6) | {"bad": tmp_path / "missing.sm"}
    with distributed.Client(cluster) as client:
        victim = min(client.run(os.getpid).values())

        def kill_part_way(outcome, done, total):
            if done == 2:
                os.kill(victim, signal.SIGKILL)

        address = cluster.scheduler_address
        study = crewline.solve_many(
            cases, client=address, save_to=tmp_path, on_progress=kill_part_way
        )
        # Dask replaces the worker, and cannot close cleanly while it does.
        client.wait_for_workers(2, timeout=120)
        assert victim not in client.run(os.getpid).values()
        again = crewline.solve_many(cases, client=client, save_to=tmp_path)
    assert "No such file" in study.pop("bad").error
    assert all(crewline.check(hard, study.pop(name).result) == [] for name in slow)
    assert optima(study) == list(range(3, 9))
    assert [name for name, outcome in again.items() if not outcome.resumed] == ["bad"]


def test_an_interrupted_study_frees_the_cluster(cluster, hard, pair):
    distributed = pytest.importorskip("distributed")

    def searches():
        return sum(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())

    def interrupt(outcome, done, total):
        while searches() == 0:
            time.sleep(0.05)
        raise KeyboardInterrupt

    cases = [pair] + [crewline.Case(hard, time_limit=3600)] * 3
    with distributed.Client(cluster) as client:
        with pytest.raises(KeyboardInterrupt):
            crewline.solve_many(cases, client=client, on_progress=interrupt)
        for _ in range(600):
            if searches() > 0:
                time.sleep(0.1)
        assert searches() == 0
