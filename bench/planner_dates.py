"""Compares Crewline's dates with the planning tools' own, and tries what it writes back.

Usage: planner_dates.py [--program build/crewline] [--no-oracle] [--verbose] [PART_OF_A_NAME]...
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

from datasets import DATA, ROOT
from planner_oracle import Dates, View, view_of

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


@dataclass
class Runner:
    program: Path
    folder: Path

    def run(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        command = [self.program, *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=False, timeout=120)

    def solve(self, path: Path, *options: str | Path) -> dict[str, Dates]:
        limits = ["--threads", "1", "--work-limit", "0.2", "--json"]
        run = self.run("solve", path, *limits, *options)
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


def compare_early(runner: Runner, path: Path, verbose: bool) -> tuple[int, int]:
    ours = runner.solve(path, "--ignore-capacities")
    stored = stored_early_dates(path)
    missed = [name for name, dates in stored.items() if ours[name] != dates]
    for name in missed if verbose else []:
        print(f"{path.name} {name}: stored", *stored[name], "ours", *ours[name], file=sys.stderr)
    return len(stored) - len(missed), len(stored)


def try_writing(runner: Runner, path: Path, oracle: bool, verbose: bool) -> tuple[bool, list[str]]:
    """Whether all is well, and the table's cells."""
    written = runner.folder / f"levelled{path.suffix}"
    as_json = runner.folder / "project.json"
    solved = runner.solve(path, "-o", written)
    checked = runner.run("check", written).returncode == 0
    runner.run("convert", path, as_json)
    alike = runner.solve(as_json) == solved
    cells = ["passes" if checked else "FAILS", "same" if alike else "DIFFERS"]
    if not oracle:
        return checked and alike, cells
    original, view = view_of(path), view_of(written)
    names = view.labels
    if path.suffix == ".xer":
        names = {key: name for key, (name, _) in xer_task_ids(path).items()}
    faults = differences(original, view, {key: solved[names[key]] for key in view.dates})
    cells.append("DIFFERENT " + ", ".join(faults) if faults else "same")
    cells.append(str(len(view.links - original.links)))
    for each in (original, view):
        count = len(each.rescheduled)
        cells.append("refused" if each.failure else f"{count - len(each.moved())}/{count}")
    if verbose:
        print(path.name, "moved by MPXJ:", *view.moved(), view.failure, file=sys.stderr)
    return checked and alike and not faults, cells


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only files whose name holds one of these")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "crewline")
    parser.add_argument("--no-oracle", action="store_true", help="leave MPXJ out")
    parser.add_argument("--verbose", action="store_true", help="list every task that differs")
    arguments = parser.parse_args()
    with (PLANS / "SOURCES.csv").open(newline="") as table:
        sources = [row for row in csv.DictReader(table) if int(row["tasks"] or 0) > 0]

    titles = ["File", "Early dates equal", "`check` of ours", "Through JSON"]
    if not arguments.no_oracle:
        titles += ["MPXJ reads", "Links added", "MPXJ keeps the original's", "MPXJ keeps ours"]
    print("| " + " | ".join(titles) + " |\n" + "|---" * len(titles) + "|")
    totals: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        runner = Runner(arguments.program, Path(folder))
        for source in sources:
            path = PLANS / source["file"]
            if arguments.names and not any(name in path.name for name in arguments.names):
                continue
            mark = source["has_tool_computed_early_dates"]
            fresh = mark.startswith("yes") and "stale" not in mark
            equal, count = compare_early(runner, path, arguments.verbose)
            well, cells = try_writing(runner, path, not arguments.no_oracle, arguments.verbose)
            totals.update(equal=equal * fresh, count=count * fresh, faults=not well)
            early = f"{equal}/{count}" if fresh else f"({equal}/{count})"
            print("| " + " | ".join([path.name, early, *cells]) + " |", flush=True)
    share = totals["equal"] / max(1, totals["count"])
    print(f"\nEarly dates equal: {totals['equal']} of {totals['count']} ({share:.1%}).")
    print("Files in brackets do not count: their dates are stale, or no tool computed them.")
    return 1 if totals["faults"] else 0


if __name__ == "__main__":
    sys.exit(main())
