"""Compares Crewline's dates with the planning tools' own, and tries what it writes back."""

import csv
import json
from datetime import datetime
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from datasets import DATA
from planner_oracle import Dates, View, convert_to_p6_xml, is_primavera, view_of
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
    if is_primavera(path):
        for element in ElementTree.parse(path).iterfind("{*}Project/{*}Activity"):
            row = {child.tag.partition("}")[2]: child.text or "" for child in element}
            if row.get("Status") == "Not Started" and row.get("RemainingEarlyStartDate"):
                start, finish = (row[f"RemainingEarly{end}Date"] for end in ("Start", "Finish"))
                dates[row["Id"]] = (parse(start), parse(finish))
        return dates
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


def result_of(bench: Bench, path: Path, *options: str | Path) -> dict[str, Any]:
    run = bench.call("solve", path, "--threads", "1", "--work-limit", "0.2", "--json", *options)
    if run.returncode != 0:
        raise RuntimeError(f"{path.name}: status {run.returncode}: {run.stderr}{run.stdout}")
    return dict(json.loads(run.stdout))


def dates_in(result: dict[str, Any]) -> dict[str, Dates]:
    parse = datetime.fromisoformat
    return {t["id"]: (parse(t["start_date"]), parse(t["finish_date"])) for t in result["tasks"]}


def differences(original: View, written: View, solved: dict[int, Dates]) -> list[str]:
    """What MPXJ reads in the written file that it should not."""
    faults = []
    if written.names != original.names:
        faults.append("tasks")
    if written.links != original.links:
        faults.append("links")
    if any(written.dates[key] != dates for key, dates in solved.items()):
        faults.append("dates")
    return faults


def overloads_on(bench: Bench, written: Path, dates: dict[str, Dates]) -> int:
    """Those of the written plan, with these tasks on other dates."""
    as_json = bench.folder / "rescheduled.json"
    bench.call("convert", written, as_json).check_returncode()
    project = json.loads(as_json.read_text())
    start, period = datetime.fromisoformat(project["start_date"]), project["period_seconds"]
    for task in project["tasks"]:
        if task["id"] in dates:
            ends = (end or start for end in dates[task["id"]])
            task["stored"] = [int((end - start).total_seconds()) // period for end in ends]
    as_json.write_text(json.dumps(project))
    return bench.call("check", as_json).stdout.count(" is overloaded from ")


def try_writing(bench: Bench, path: Path) -> list[str]:
    """The dates that MPXJ keeps, and the overloads. Raises if our file is wrong."""
    written = bench.folder / f"levelled{path.suffix}"
    as_json = bench.folder / "project.json"
    result = result_of(bench, path, "-o", written)
    solved = dates_in(result)
    bench.call("convert", path, as_json).check_returncode()
    original, view = view_of(path), view_of(written)
    names = view.labels
    if path.suffix == ".xer":
        names = {key: name for key, (name, _) in xer_task_ids(path).items()}
    known = [key for key in view.dates if names[key] in solved]
    faults = differences(original, view, {key: solved[names[key]] for key in known})
    if dates_in(result_of(bench, as_json)) != solved:
        faults.append("the schedule through JSON")
    # A second search might better a schedule that was not proven best.
    goals = [] if result["status"] == "optimal" else ["--goals=change,makespan"]
    if dates_in(result_of(bench, written, *goals)) != solved:
        faults.append("the schedule of the written file")
    if faults:
        raise RuntimeError(f"{path.name}: these differ: {', '.join(faults)}")
    kept = [
        "refused" if v.failure else f"{len(v.rescheduled) - len(v.moved())}/{len(v.rescheduled)}"
        for v in (original, view)
    ]
    moved = {names[key]: dates for key, dates in view.rescheduled.items()}
    return [*kept, str(len(result.get("overloads", []))), str(overloads_on(bench, written, moved))]


def through_p6_xml(bench: Bench, path: Path) -> str:
    """Whether MPXJ's conversion of an XER file gets the same schedule."""
    if path.suffix != ".xer":
        return ""
    converted = bench.folder / "converted.xml"
    convert_to_p6_xml(path, converted)
    ours, theirs = (dates_in(result_of(bench, file)) for file in (path, converted))
    return f"{sum(theirs.get(name) == dates for name, dates in ours.items())}/{len(ours)}"


def measure(bench: Bench) -> Tables:
    with (PLANS / "SOURCES.csv").open(newline="") as listing:
        sources = [
            row
            for row in csv.DictReader(listing)
            if row["file"].endswith((".xer", ".xml")) and row["tasks"] != "0"
        ]
    table: Table = [
        ["File", "Early dates equal", "MPXJ keeps the original's", "MPXJ keeps ours"]
        + ["Overloads reported", "After MPXJ", "Same as P6 XML"]
    ]
    for source in sources:
        path = PLANS / source["file"]
        ours = dates_in(result_of(bench, path, "--ignore-capacities", "--goals=makespan"))
        stored = {name: dates for name, dates in stored_early_dates(path).items() if name in ours}
        early = f"{sum(ours[name] == dates for name, dates in stored.items())}/{len(stored)}"
        mark = source["has_tool_computed_early_dates"]
        fresh = mark.startswith("yes") and "stale" not in mark
        checks = [*try_writing(bench, path), through_p6_xml(bench, path)]
        if stored or mark:
            table.append([path.name, early if fresh else f"({early})", *checks])
    return {"planners": table}
