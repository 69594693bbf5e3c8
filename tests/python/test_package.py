import dataclasses
import datetime
import json
import os
import pickle
import re
import runpy
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import nullcontext
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import crewline


def test_every_key_survives_python(root, tmp_path):
    source = root / "tests/formats/fixtures/project-1.json"
    project = pickle.loads(pickle.dumps(crewline.read(source)))
    crewline.write(tmp_path / "p.json", project)
    assert (tmp_path / "p.json").read_text() == source.read_text()
    result = crewline.read_result(source.with_name("result-1.json"), project)
    crewline.write(tmp_path / "r.json", project, pickle.loads(pickle.dumps(result)))
    assert (tmp_path / "r.json").read_text() == source.with_name("result-1.json").read_text()


@pytest.mark.parametrize(
    ("kind", "schema", "part"),
    [(kind, "project", kind.lower()) for kind in "Calendar Resource Group Task Mode Link".split()]
    + [
        ("Project", "project", None),
        ("Result", "result", None),
        ("ScheduledTask", "result", "task"),
        ("Tradeoff", "tradeoff", None),
        ("TradeoffPoint", "tradeoff", "point"),
    ],
)
def test_fields_are_the_keys_of_the_files(root, kind, schema, part):
    schema = json.loads((root / f"schemas/{schema}.schema.json").read_text())
    keys = set((schema["$defs"][part] if part else schema)["properties"]) - {"$schema", "format"}
    names = [field.name for field in dataclasses.fields(getattr(crewline, kind))]
    assert {name.rstrip("_") for name in names if not name.startswith("_")} == keys


def test_a_change_takes_effect_and_a_copy_is_apart(pair):
    larger = pair.copy()
    larger.resource("crew").capacity = 4
    assert (crewline.solve(pair).objective, crewline.solve(larger).objective) == (7, 4)


def test_modes_budgets_and_links(pair):
    pair.add_budget("money", 5)
    pair.task("b").add_mode(1, {"crew": 2, "money": 6}).add_mode(2, {"crew": 2, "money": 5})
    pair.add_link("b", pair.task("a"), lag=1)
    result = crewline.solve(pair)
    assert (result.objective, result.task("b").mode) == (6, 3)
    assert crewline.check(pair, result) == []
    result.task("a").start, result.task("a").finish = 2, 5
    assert "link" in [rule.kind for rule in crewline.check(pair, result)]


def test_an_infeasible_project_has_a_conflict(pair):
    pair.horizon = 6
    result = crewline.solve(pair)
    assert (result.status, result.objective) == ("infeasible", None)
    assert {rule.kind for rule in result.conflict.rules} >= {"capacity", "horizon"}


def test_replanning_by_date(pair):
    pair.start_date = datetime.date(2027, 3, 1)
    placed = [crewline.ScheduledTask("a", 1, 2, 5), crewline.ScheduledTask("b", 1, 9, 13)]
    earlier = crewline.Result("feasible", tasks=placed)
    result = crewline.solve(pair, start_from=earlier, pin_before=datetime.datetime(2027, 3, 1, 6))
    assert [task.start_date for task in result.tasks] == ["2027-03-01 02:00", "2027-03-01 06:00"]
    assert crewline.solve(pair, start_from=earlier, pinned="a").objective == 9
    assert crewline.tradeoff(pair, start_from=earlier, pinned="a").points[0].horizon == 9


def test_tradeoff(pair):
    pair.resource("crew").capacity = None
    curve = pickle.loads(pickle.dumps(crewline.tradeoff(pair, downtime_cost=1)))
    assert [(point.horizon, point.result.objective) for point in curve.points] == [(4, 4), (7, 2)]
    assert curve.cheapest == 0
    assert ElementTree.fromstring(curve._repr_svg_()).tag.endswith("svg")


def test_the_chart_shows_the_project_as_it_was_solved(pair):
    pair.task("a").name = "<script>"
    result = crewline.solve(pair)
    pair.tasks.clear()
    assert "<script>" in "".join(ElementTree.fromstring(result._repr_svg_()).itertext())


def test_pandas_in_and_out(pair):
    pandas = pytest.importorskip("pandas")
    pair.start_date = pandas.Timestamp("2027-03-01 07:00")
    pair.add_task("c", pandas.Series([2]).iloc[0], after=["a", "b"])
    table = crewline.solve(pair).to_pandas()
    assert table.loc["c", "finish_date"] == pandas.Timestamp("2027-03-01 16:00")
    assert table.loc["c", "start"] == 7


def test_the_callback_can_stop_the_search(hard):
    result = crewline.solve(hard, time_limit=600, on_progress=lambda now: now.objective is None)
    assert result.status == "feasible" and crewline.check(hard, result) == []


def test_what_the_callback_raises_is_raised(hard):
    with pytest.raises(ZeroDivisionError):
        crewline.solve(hard, time_limit=600, on_progress=lambda _: 1 / 0)


def test_ctrl_c_from_a_thread_that_runs_during_the_search(hard):
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        crewline.solve(hard, time_limit=600)


def test_errors_say_what_is_wrong(pair, tmp_path):
    with pytest.raises(crewline.InputError, match="No such file"):
        crewline.read(tmp_path / "missing\udcff.sm")
    with pytest.raises(crewline.OutputError, match="cannot write"):
        crewline.write(tmp_path / "no/p.json", pair)
    with pytest.raises(crewline.UnsupportedError, match="use one of"):
        crewline.write(tmp_path / "p.pdf", pair)
    with pytest.raises(TypeError, match="time_limit cannot be 'soon'"):
        crewline.solve(pair, time_limit="soon")
    for search in (crewline.solve, crewline.tradeoff):
        with pytest.raises(TypeError, match="crewline.read"):
            search("plan.json")
    with pytest.raises(AttributeError):
        pair.task("a").dedline = 3
    pair.add_task("c", 1, {"crow": 1})
    with pytest.raises(ValueError, match='^task "c".*did you mean "crew"'):
        crewline.solve(pair)


def test_what_is_left_out_becomes_a_warning(pair, tmp_path):
    with pytest.warns(crewline.FileWarning, match="hold no names"):
        crewline.write(tmp_path / "p.rcp", pair)


def test_the_example(root, capsys):
    runpy.run_path(root / "examples/python/overhaul.py")
    assert capsys.readouterr().out.startswith("optimal 35\n")


@pytest.mark.parametrize("page", ["python.md", "studies.md"])
def test_the_manuals_samples_run(root, tmp_path, monkeypatch, request, page):
    """A line that prints has its output in a comment. The Slurm sample gets a local cluster."""

    def local_slurm(**_):
        address = request.getfixturevalue("cluster").scheduler_address
        return nullcontext(SimpleNamespace(scale=lambda jobs: None, scheduler_address=address))

    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text = (root / "docs" / page).read_text().replace("from dask_jobqueue import SLURMCluster", "")
    code = "\n".join(re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE))
    printed = []
    exec(
        code,
        {
            "SLURMCluster": local_slurm,
            "print": lambda *words: printed.append(" ".join(map(str, words))),
        },
    )
    assert printed == re.findall(r"print\(.*\)  # (.*)", code) != []


def test_what_if_and_the_ranking(root):
    def read(**changes):
        return crewline.read(root / "examples/shutdown.xer", on_warning=print, **changes)

    ranking = crewline.bottlenecks(read())
    best = ranking.reliefs[0]
    assert best.gain > 0 and best.proven
    assert ranking.to_pandas().index[0] == best.resource
    assert crewline.solve(read(add_units={best.resource: 1})).makespan == best.makespan
    weekends = {"*": ["Sat 00:00-24:00", "Sun 00:00-24:00"]}
    assert crewline.solve(read(add_shifts=weekends)).makespan < ranking.base.makespan
    assert crewline.solve(read(extend={"B120": "9d"})).makespan > ranking.base.makespan


@pytest.mark.parametrize("call", ["solve(project, time_limit=3600)", "check(project)"])
def test_leaving_during_a_call_in_a_daemon_thread_is_quiet(hard, tmp_path, call):
    crewline.write(tmp_path / "hard.json", hard)
    script = f"""
import crewline, threading, time
project = crewline.read({str(tmp_path / "hard.json")!r})
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)  # Keeps the interpreter shutting down while the thread asks for its lock.
time.slow = Slow()
def work():
    while True:
        crewline.{call}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (run.returncode, run.stderr) == (0, b"")
