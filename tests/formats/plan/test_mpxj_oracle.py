"""MPXJ reads what Crewline writes, and its schedulers keep the dates."""

import json
import os
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import pytest

pytest.importorskip("mpxj")
if shutil.which("java") is None:
    pytest.skip("MPXJ needs Java", allow_module_level=True)

ROOT = Path(__file__).resolve().parents[3]
sys.path.insert(0, str(ROOT / "bench"))
from planner_oracle import convert_to_p6_xml, view_of  # noqa: E402

EXAMPLE = ROOT / "examples" / "shutdown.xer"


def crewline(*arguments):
    program = os.environ.get("CREWLINE", "build/crewline")
    run = subprocess.run([program, *arguments], capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def level(source, written, *options):
    """The solved dates by task id."""
    limits = ["--threads", "1", "--work-limit", "0.2"]
    result = json.loads(crewline("solve", source, *limits, *options, "--json", "-o", written))
    parse = datetime.fromisoformat
    return {t["id"]: (parse(t["start_date"]), parse(t["finish_date"])) for t in result["tasks"]}


def assert_keeps_dates(view, count):
    assert view.failure == ""
    assert len(view.rescheduled) == count
    assert view.moved() == []


def test_earliest_dates_are_those_of_mpxj(tmp_path):
    ours = level(EXAMPLE, tmp_path / "early.xer", "--ignore-capacities")
    view = view_of(EXAMPLE)
    assert {view.labels[key]: dates for key, dates in view.rescheduled.items()} == ours


@pytest.mark.parametrize("extension", [".xer", ".xml"])
def test_the_original_comes_back_with_dates_that_hold(tmp_path, extension):
    source, written = tmp_path / f"source{extension}", tmp_path / f"levelled{extension}"
    crewline("convert", EXAMPLE, source)
    ours = level(source, written)
    original, view = view_of(source), view_of(written)

    assert view.names == original.names
    assert view.links == original.links
    assert {view.labels[key]: dates for key, dates in view.dates.items()} == ours
    assert view.dates != original.dates
    assert_keeps_dates(view, 27)
    crewline("check", written)


def test_p6_xml_from_mpxj_gets_the_schedule_of_its_xer_and_keeps_it(tmp_path):
    source, written = tmp_path / "source.xml", tmp_path / "levelled.xml"
    convert_to_p6_xml(EXAMPLE, source)
    assert level(source, written) == level(EXAMPLE, tmp_path / "levelled.xer")
    assert_keeps_dates(view_of(written), 27)


def test_a_project_of_any_format_becomes_microsoft_project_xml(tmp_path):
    names = ["<script>alert(1)</script>", "=1+1", "]]>", "Kran über 50 t"]
    project = {
        "calendars": [{"id": "days", "period": 24, "shifts": [[7, 17]]}],
        "resources": [{"id": "crane", "capacity": 1, "calendar": "days"}],
        "tasks": [
            {"id": name, "modes": [{"duration": 6, "demands": {"crane": 1}}]} for name in names
        ],
        "links": [{"from": names[0], "to": names[1], "type": "SS", "lag": 30}],
    }
    source, written = tmp_path / "project.json", tmp_path / "plan.xml"
    source.write_text(json.dumps(project))
    crewline("solve", source, "--threads", "1", "-o", written)
    view = view_of(written)

    assert list(view.names.values()) == names
    assert [link[:3] for link in view.links] == [(1, 2, "SS")]
    assert len({start.day for start, _ in view.dates.values()}) == 4
    assert_keeps_dates(view, 4)
