"""Plans as planners hold them: working weeks, minutes, percent demands, thousands of tasks."""

import json
import random
from pathlib import Path
from statistics import fmean, geometric_mean

import datasets
from runs import Bench, Row, Solver, is_proven
from tables import Table, Tables

from suites.plants import first_schedule

LIMIT = 10
QUICK_SECONDS = 0.2
QUICK_REPEATS = 5


def bare_twin(file: Path) -> Path:
    name = file.name.split(".")[0]
    size = next(size for size in ("j30", "j60", "j120") if name.startswith(size))
    return datasets.DATA / size / f"{name}.sm"


def in_bare_periods(file: Path, finish: int) -> float:
    project, bare = datasets.load(file), datasets.load(bare_twin(file))
    work, bare_work = (sum(t["modes"][0]["duration"] for t in p["tasks"]) for p in (project, bare))
    calendar = datasets.referee().Calendar(project["calendars"][0])
    return float(calendar.periods_between(0, finish) * bare_work / work)


def timed_pair(bench: Bench, file: Path) -> list[Row]:
    """The plan and its bare twin. Starting a process varies, so quick solves take turns again."""
    twins = (file, bare_twin(file))
    rows = [dict(bench.solve(Solver(), twin, LIMIT)) for twin in twins]
    if max(row["seconds"] for row in rows) < QUICK_SECONDS:
        for _ in range(QUICK_REPEATS):
            for row, twin in zip(rows, twins, strict=True):
                again = bench.run_crewline(Solver(), twin, LIMIT)
                row["seconds"] = min(row["seconds"], again["seconds"])
    return rows


def office(bench: Bench) -> Table:
    table: Table = [
        ["Files", "Proven", "Proven, bare", "Time to proof over bare", "Length above bare"]
    ]
    pairs = {file: timed_pair(bench, file) for file in datasets.files_of("office")}
    for size in ("j30", "j60", "j120", ""):
        chosen = {file: pair for file, pair in pairs.items() if file.name.startswith(size)}
        proven = [sum(is_proven(pair[side]) for pair in chosen.values()) for side in (0, 1)]
        both = [pair for pair in chosen.values() if all(map(is_proven, pair))]
        ratios = [own["seconds"] / bare["seconds"] for own, bare in both]
        excess = fmean(
            in_bare_periods(file, own["objective"]) / bare["objective"] - 1
            for file, (own, bare) in chosen.items()
        )
        ratio = f"{geometric_mean(ratios):.2f}" if ratios else "-"
        table.append([f"{size or 'All'} ({len(chosen)})", *proven, ratio, f"{excess:.2%}"])
    return table


def large(bench: Bench) -> Table:
    headings = ["File", "Finish", "Bound", "Gap", "Above best known", "Sooner than a priority rule"]
    table: Table = [[*headings, "Memory"]]
    files = [*datasets.files_of("phases"), *datasets.files_of("site")]
    for file in [*files, *(bench.generated("site", tasks) for tasks in (700, 4000))]:
        row = bench.solve(Solver(weighed=True), file, LIMIT)
        finish, bound, rule = row["objective"], row["bound"], row["rule_makespan"]
        known = datasets.known_bounds().get(row["file"], ("", ""))[1]
        above = f"{finish / int(known) - 1:.2%}" if known else "-"
        name = file.name.split(".")[0] + ("" if file in files else ", generated")
        cells = [f"{1 - bound / finish:.1%}", above, f"{1 - finish / rule:.1%}"]
        table.append([name, finish, bound, *cells, f"{row['megabytes']:.0f} MB"])
    return table


def full_crews(bench: Bench, tasks: int) -> Path:
    """Unlinked tasks on two calendars that all wait for two crews: the most gaps to look at."""
    project = datasets.load(bench.generated("site", 1))
    draw = random.Random(1)
    project["resources"] = [{"id": "crew", "capacity": 500}, {"id": "crane", "capacity": 300}]
    project["tasks"] = []
    for task in range(tasks):
        demands = {"crew": draw.choice([50, 100, 150, 300]), "crane": draw.choice([0, 0, 33, 200])}
        calendar = "six days" if draw.random() < 0.25 else "five days"
        modes = [{"duration": draw.randint(30, 900), "demands": demands}]
        project["tasks"].append(
            {"id": str(task), "pausable": True, "calendar": calendar, "modes": modes}
        )
    file = bench.folder / f"full{tasks}.json"
    file.write_text(json.dumps(project))
    return file


def growth(bench: Bench) -> Table:
    table: Table = [["Plan", "Tasks", "First schedule (median of 3)", "Memory"]]
    for name in ("Generated site", "Full crews"):
        for tasks in (2000, 10_000, 20_000, 100_000):
            file = full_crews(bench, tasks) if "Full" in name else bench.generated("site", tasks)
            table.append([name, f"{tasks:,}", *first_schedule(bench, file, 0.3 + tasks / 25_000)])
    return table


def measure(bench: Bench) -> Tables:
    return {"office": office(bench), "large": large(bench), "growth": growth(bench)}
