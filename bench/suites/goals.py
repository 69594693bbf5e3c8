"""Due dates and the goals after the objective."""

import json
import random
from collections import defaultdict
from pathlib import Path

import datasets
from datasets import Project
from runs import Bench, Row, Solver
from tables import Table, Tables

from suites import comparison

LIMIT = 10
CORES = Solver("CP-SAT, core search", peer="cpsat_cores")
PEERS = (comparison.CREWLINE, comparison.DIRECT, CORES)


def saved(bench: Bench, name: str, project: Project) -> Path:
    file = bench.folder / "goals" / f"{name}.json"
    file.parent.mkdir(exist_ok=True)
    file.write_text(json.dumps(project))
    return file


def quick_schedule(bench: Bench, file: Path) -> Row:
    """The same in every run, so that the dates made from it are too."""
    ran = bench.call("solve", file, "--json", "--threads", 1, "--work-limit", 0.2)
    row: Row = json.loads(ran.stdout)
    return row


def with_due_dates(bench: Bench, file: Path) -> Path:
    """Each task is due near its finish in a good schedule, and costs when early or late."""
    project, schedule = datasets.load(file), quick_schedule(bench, file)
    draw = random.Random(file.name)
    for task, placed in zip(project["tasks"], schedule["tasks"], strict=True):
        task["due"] = max(0, placed["finish"] + round(draw.uniform(-0.1, 0.1) * schedule["bound"]))
        task["late_cost"], task["early_cost"] = draw.randint(0, 5), draw.randint(0, 5)
    return saved(bench, file.stem, project | {"objective": "lateness"})


def with_floors_due(bench: Bench, file: Path) -> Path:
    """A milestone ends each floor. They are due at even steps up to 95% of a good finish."""
    project, finish = datasets.load(file), quick_schedule(bench, file)["makespan"]
    floors = defaultdict(list)
    for task in project["tasks"]:
        building, floor, *_ = task["id"].split(".")
        floors[int(floor[1:]), building].append(task["id"])
    followed = {
        link["from"]
        for link in project["links"]
        if link.get("type", "FS")[0] == "F"
        and link["from"].split(".")[:2] == link["to"].split(".")[:2]
    }
    draw = random.Random(file.name)
    for place, (floor, building) in enumerate(sorted(floors), start=1):
        end = {"id": f"{building}.F{floor}", "modes": [{"duration": 0, "demands": {}}]}
        due = round(finish * (0.3 + 0.65 * place / len(floors)))
        project["tasks"].append(end | {"due": due, "late_cost": draw.randint(1, 3)})
        lasts = [task for task in floors[floor, building] if task not in followed]
        project["links"] += [{"from": task, "to": end["id"]} for task in lasts]
    return saved(bench, file.name.split(".")[0], project | {"objective": "lateness"})


def proofs(bench: Bench) -> Table:
    by_set = comparison.compare(bench, ["lateness"], PEERS)
    made = [with_due_dates(bench, file) for file in datasets.files_of("j60:4/4")]
    by_set["j60 with due dates"] = comparison.take_turns(bench, made, PEERS)
    return comparison.table(by_set)


def floors(bench: Bench) -> Table:
    table: Table = [["File", "Floors", "Lateness", "Best priority rule", "Below it", "Bound"]]
    for file in datasets.files_of("site"):
        made = with_floors_due(bench, file)
        row = bench.solve(Solver(), made, LIMIT)
        count = sum("due" in task for task in datasets.load(made)["tasks"])
        lateness, rule = row["objective"], round(row["stats"]["rule_lateness"])
        table.append([made.stem, count, lateness, rule, f"{1 - lateness / rule:.0%}", row["bound"]])
    return table


def measure(bench: Bench) -> Tables:
    return {"lateness": proofs(bench), "floors": floors(bench)}
