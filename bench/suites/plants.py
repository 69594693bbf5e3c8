"""Whole plants, and large projects with maximum lags."""

import copy
import json
import random
from pathlib import Path
from statistics import median

import datasets
from runs import Bench, Solver
from tables import Table, Tables

PLANTS = datasets.DATA / "plant"
MINUTES = 60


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


def searches(bench: Bench, jobs: list[tuple[Path, float, int]]) -> Table:
    table: Table = [
        ["File", "Seed", "Limit", "Status", "Objective", "Bound", "Above the bound", "Memory"]
    ]
    for file, seconds, seed in jobs:
        row = bench.solve(Solver(seed=seed, weighed=True), file, seconds)
        objective, bound = row["objective"], row["bound"]
        gap = f"{objective / bound - 1:.1%}" if objective and bound else "-"
        cells = (row["status"], objective or "-", bound or "-", gap, f"{row['megabytes']:.0f} MB")
        table.append([file.name, seed, f"{seconds:g} s", *cells])
    return table


def first_schedule(bench: Bench, file: Path, limit: float) -> list[str]:
    """The time to it and the memory. What the result's own clock leaves out counts against us."""
    rows = [bench.run_crewline(Solver(weighed=True), file, limit) for _ in range(3)]
    first = median(
        row["stats"].get("first_schedule_seconds", float("inf"))
        + max(0.0, row["seconds"] - row["solve_seconds"])
        for row in rows
    )
    return [f"{first:.3f} s", f"{max(row['megabytes'] for row in rows):.0f} MB"]


def first_schedules(bench: Bench) -> Table:
    table: Table = [["File", "Periods", "First schedule (median of 3)", "Memory"]]
    for name, limit in (("plant2000.json", 0.3), ("plant20000.json", 1.5)):
        project = datasets.load(PLANTS / name)
        variants = {
            "hours": project,
            "minutes, whole hours": in_minutes(project, whole_hours=True),
            "minutes, no common unit": in_minutes(project, whole_hours=False),
        }
        for periods, variant in variants.items():
            (bench.folder / name).write_text(json.dumps(variant))
            table.append([name, periods, *first_schedule(bench, bench.folder / name, limit)])
    return table


def in_odd_minutes(bench: Bench, name: str) -> Path:
    file = bench.folder / name.replace(".json", "-minutes.json")
    file.write_text(json.dumps(in_minutes(datasets.load(PLANTS / name), whole_hours=False)))
    return file


def curves(bench: Bench, limit: float = 60) -> Table:
    table: Table = [
        ["File", "Limit", "Points", "Horizons", "Costs", "Above the bound, median / largest"]
    ]
    for file in (PLANTS / "plant2000.json", datasets.DATA / "site" / "site2000.json.gz"):
        ran = bench.call("tradeoff", file, "--json", "--threads", 2, "--time-limit", limit)
        points = json.loads(ran.stdout)["points"]
        project = datasets.load(file) | {"objective": "resource_cost"}
        for point in points:
            datasets.referee().check(project | {"horizon": point["horizon"]}, point["result"])
        costs = [point["result"]["objective"] for point in points]
        gaps = [
            cost / point["result"]["bound"] - 1 for cost, point in zip(costs, points, strict=True)
        ]
        spans = [
            f"{points[0]['horizon']} to {points[-1]['horizon']}",
            f"{costs[0]} to {costs[-1]}",
            f"{median(gaps):.0%} / {max(gaps):.0%}",
        ]
        table.append([file.name, f"{limit:g} s", len(points), *spans])
    return table


def measure(bench: Bench) -> Tables:
    names = ("plant200.json", "plant2000.json")
    plants = [(PLANTS / name, 10.0, seed) for name in names for seed in range(3)]
    plants.append((in_odd_minutes(bench, "plant2000.json"), 10, 0))
    return {
        "plants": searches(bench, [*plants, (PLANTS / "plant20000.json", 60, 0)]),
        "plants-first": first_schedules(bench),
        "curves": curves(bench),
        "lags": searches(bench, [(file, 10, 0) for file in datasets.files_of("max-ubo1000")]),
    }
