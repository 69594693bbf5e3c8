"""The readers and the kept records against the checker that shares no code with them."""

import csv
import json
import subprocess
import sys

import pytest

SETS = "j30 j120 j10mm j30mm mmlib50 patterson rg300 max-j30 max-ubo100".split()


def normal(project):
    for task in project["tasks"]:
        task["modes"] = [{"demands": {}} | mode for mode in task["modes"]]
    project["links"] = [{"lag": 0} | link for link in project["links"]]
    return project


@pytest.mark.parametrize("name", SETS)
def test_benchmark_files_map_as_the_referee_maps_them(crewline, root, tmp_path, name):
    shared = root.parent / "shared"
    if not shared.exists():
        pytest.skip("../shared is absent")
    file = min((shared / "data" / name).iterdir())
    expected = subprocess.check_output([sys.executable, shared / "tools/referee.py", file])
    crewline("convert", file, "p.json")
    assert normal(json.loads((tmp_path / "p.json").read_text())) == normal(json.loads(expected))


def test_kept_records_are_valid_and_beat_the_tables(root):
    shared = root.parent / "shared"
    if not shared.exists():
        pytest.skip("../shared is absent")
    best_known = {}
    for table in ("bounds.csv", "open-records.csv"):
        with (shared / "data" / table).open() as lines:
            best_known |= {row["file"]: row["upper"] for row in csv.DictReader(lines)}
    records = list(root.glob("records/*/*.json"))
    assert records
    for record in records:
        file = f"{record.parent.name}/{record.stem}"
        command = [sys.executable, shared / "tools/referee.py", shared / "data" / file, record]
        assert int(subprocess.check_output(command).split()[-1]) < int(best_known[file]), file
