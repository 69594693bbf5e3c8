"""Compares Crewline's dates with the planning tools' own, and tries what it writes back."""

import csv
import json
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

from datasets import DATA
from planner_oracle import Dates, View, view_of
from runs import Bench
from tables import Table, Tables

PLANS = DATA / "planner"
NAMESPACE = "{http://schemas.microsoft.com/project}"


def xer_tables(path: Path) -> dict[str, list[dict[str, str]]]:
    tables: dict[str, list[dict[str, str]]] = {}
    rows: list[dict[str, str]] = []
    columns: list[str] = []
    for line in path.read_bytes().splitlines():
        tag, *fields = line.decode("latin-1").split("\t")
        if tag == "%T":
            rows = tables.setdefault(fields[0], [])
        elif tag == "%F":
            columns = fields
        elif tag == "%R":
            rows.append(dict(zip(columns, fields, strict=False)))
    return tables


def xer_task_ids(path: Path) -> dict[int, tuple[str, dict[str, str]]]:
    """By task_id, Crewline's id and the row of each activity in an exported project."""
    tables = xer_tables(path)
    projects = {
        row["proj_id"]: row["proj_short_name"]
        for row in tables["PROJECT"]
        if row["export_flag"] == "Y"
    }
    tasks = [row for row in tables["TASK"] if row["proj_id"] in projects]
    repeated = len({row["task_code"] for row in tasks}) < len(tasks)
    return {
        int(row["task_id"]): (f"{projects[row['proj_id']]}/" * repeated + row["task_code"], row)
        for row in tasks
    }


def stored_early_dates(path: Path) -> dict[str, Dates]:
    """Of the unstarted, automatically scheduled tasks."""
    parse = datetime.fromisoformat
    if path.suffix == ".xer":
        return {
            name: (parse(row["early_start_date"]), parse(row["early_end_date"]))
            for name, row in xer_task_ids(path).values()
            if row["status_code"] == "TK_NotStart" and row["early_start_date"]
        }
    dates: dict[str, Dates] = {}
    tasks = [
        {child.tag.removeprefix(NAMESPACE): child.text or "" for child in element}
        for element in ElementTree.parse(path).iter(NAMESPACE + "Task")
    ]
    for task, below in zip(tasks, [*tasks[1:], tasks[-1]], strict=True):
        summary = int(below["OutlineLevel"]) > int(task["OutlineLevel"])
        if not summary and task.get("Manual") != "1" and "ActualStart" not in task:
            start, finish = (task.get("Early" + end, task[end]) for end in ("Start", "Finish"))
            dates[task["ID"]] = (parse(start), parse(finish))
    return dates


def solve(bench: Bench, path: Path, *options: str | Path) -> dict[str, Dates]:
    run = bench.call("solve", path, "--threads", "1", "--work-limit", "0.2", "--json", *options)
    if run.returncode != 0:
        raise RuntimeError(f"{path.name}: status {run.returncode}: {run.stderr}{run.stdout}")
    parse = datetime.fromisoformat
    return {
        task["id"]: (parse(task["start_date"]), parse(task["finish_date"]))
        for task in json.loads(run.stdout)["tasks"]
    }


def differences(original: View, written: View, solved: dict[int, Dates]) -> list[str]:
    """What MPXJ reads in the written file that it should not."""
    faults = []
    if written.names != original.names:
        faults.append("tasks")
    if not original.links <= written.links:
        faults.append("links")
    if not original.constraints.items() <= written.constraints.items():
        faults.append("constraints")
    if any(dates != solved[key] for key, dates in written.dates.items()):
        faults.append("dates")
    return faults


def try_writing(bench: Bench, path: Path) -> list[str]:
    """The dates that MPXJ keeps, of the original's and of ours. Raises if our file is wrong."""
    written = bench.folder / f"levelled{path.suffix}"
    as_json = bench.folder / "project.json"
    solved = solve(bench, path, "-o", written)
    bench.call("check", written).check_returncode()
    bench.call("convert", path, as_json).check_returncode()
    original, view = view_of(path), view_of(written)
    names = view.labels
    if path.suffix == ".xer":
        names = {key: name for key, (name, _) in xer_task_ids(path).items()}
    faults = differences(original, view, {key: solved[names[key]] for key in view.dates})
    if solve(bench, as_json) != solved:
        faults.append("the schedule through JSON")
    if faults:
        raise RuntimeError(f"{path.name}: these differ: {', '.join(faults)}")
    return [
        "refused" if v.failure else f"{len(v.rescheduled) - len(v.moved())}/{len(v.rescheduled)}"
        for v in (original, view)
    ]


def measure(bench: Bench) -> Tables:
    with (PLANS / "SOURCES.csv").open(newline="") as listing:
        sources = [
            row
            for row in csv.DictReader(listing)
            if row["file"].startswith(("xer/", "mspdi/")) and int(row["tasks"] or 0) > 0
        ]
    table: Table = [["File", "Early dates equal", "MPXJ keeps the original's", "MPXJ keeps ours"]]
    for source in sources:
        path = PLANS / source["file"]
        ours = solve(bench, path, "--ignore-capacities", "--goals=makespan")
        stored = stored_early_dates(path)
        early = f"{sum(ours[name] == dates for name, dates in stored.items())}/{len(stored)}"
        mark = source["has_tool_computed_early_dates"]
        fresh = mark.startswith("yes") and "stale" not in mark
        table.append([path.name, early if fresh else f"({early})", *try_writing(bench, path)])
    return {"planners": table}
