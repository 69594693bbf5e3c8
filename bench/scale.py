"""Measures whole plants and large projects with maximum lags through the command line.

python3 bench/scale.py [plants] [first] [lags]
"""

import argparse
import copy
import json
import random
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

import datasets

PLANTS = datasets.DATA / "plant"
PARTS = ("plants", "first", "lags")
MINUTES = 60


@dataclass
class Run:
    result: dict[str, Any]
    megabytes: float
    first_seconds: float | None


def solve(options: argparse.Namespace, file: Path, seconds: float, seed: int = 0) -> Run:
    """GNU time reports the peak memory; a child of this process would inherit ours."""
    with tempfile.NamedTemporaryFile("r") as usage:
        command = ["/usr/bin/time", "-f", "%M", "-o", usage.name, str(options.program), "solve"]
        command += [str(file), "--json", "--engine", options.engine, "--seed", str(seed)]
        command += ["--threads", str(options.threads), "--time-limit", str(seconds)]
        begin = time.perf_counter()
        process = subprocess.run(command, capture_output=True, text=True, check=False)
        elapsed = time.perf_counter() - begin
        if process.returncode not in (0, 3, 4):
            raise RuntimeError(f"{file}: {process.stderr}")
        megabytes = int(usage.read().split()[-1]) / 1024
    result = json.loads(process.stdout)
    first = result["stats"].get("first_schedule_seconds")
    # Whatever the result's own clock leaves out, such as starting and writing, counts against us.
    return Run(result, megabytes, first and first + max(0.0, elapsed - result["seconds"]))


def in_minutes(project: datasets.Project, whole_hours: bool) -> datasets.Project:
    """A plant in minutes. Without whole hours its times have no common unit."""
    project = copy.deepcopy(project)
    draw = random.Random(1)
    project["horizon"] *= MINUTES
    for calendar in project["calendars"]:
        calendar["period"] *= MINUTES
        calendar["shifts"] = [[begin * MINUTES, end * MINUTES] for begin, end in calendar["shifts"]]
    for task in project["tasks"]:
        for mode in task["modes"]:
            cut = 0 if whole_hours else draw.randrange(MINUTES)
            mode["duration"] = mode["duration"] * MINUTES - cut
    return project


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def report_searches(options: argparse.Namespace, searches: list[tuple[Path, float, int]]) -> None:
    print_head("File", "Seed", "Limit", "Status", "Objective", "Bound", "Above the bound", "Memory")
    for file, seconds, seed in searches:
        run = solve(options, file, seconds, seed)
        objective, bound = run.result["objective"], run.result["bound"]
        gap = f"{objective / bound - 1:.1%}" if objective and bound else "-"
        cells = (run.result["status"], objective or "-", bound or "-", gap)
        print_row(file.name, seed, f"{seconds:g} s", *cells, f"{run.megabytes:.0f} MB")


def report_first_schedules(options: argparse.Namespace) -> None:
    print_head("File", "Periods", "First schedule (median of 3)", "Memory")
    for name, seconds in (("plant2000.json", 0.3), ("plant20000.json", 1.5)):
        project = datasets.load(PLANTS / name)
        variants = {
            "hours": project,
            "minutes, whole hours": in_minutes(project, whole_hours=True),
            "minutes, no common unit": in_minutes(project, whole_hours=False),
        }
        for periods, variant in variants.items():
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder) / name
                file.write_text(json.dumps(variant))
                runs = [solve(options, file, seconds) for _ in range(3)]
            first = median(run.first_seconds or float("inf") for run in runs)
            memory = max(run.megabytes for run in runs)
            print_row(name, periods, f"{first:.3f} s", f"{memory:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--program", type=Path, default=datasets.ROOT / "build" / "crewline")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--long-limit", type=float, default=60, help="seconds for the largest")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    parts, limit = options.parts or PARTS, options.long_limit
    if "plants" in parts:
        searches = [(PLANTS / "plant2000.json", min(10, limit), seed) for seed in range(5)]
        report_searches(options, [*searches, (PLANTS / "plant20000.json", limit, 0)])
    if "first" in parts:
        report_first_schedules(options)
    if "lags" in parts:
        report_searches(options, [(file, limit, 0) for file in datasets.files_of("max-ubo1000")])


if __name__ == "__main__":
    main()
