"""branch-price-cut and the levelling heuristic on the turnaround set, beside HiGHS."""

import json
import math
import random
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import geometric_mean, mean

from datasets import files_of, known_bounds
from runs import Bench, Row, Solver, closers, is_proven
from tables import Table, Tables

CLASSES = ("N30E60", "N50E70", "N50E100")
CALENDARS = ("C1", "C2", "C3", "C4", "C5")


def pricing_engine(*settings: str) -> Solver:
    return Solver(engine="branch-price-cut", threads=1, settings=settings, counted=True)


# Each with its limit in seconds.
SOLVERS = {
    "default": (Solver(engine="branch-price-cut", threads=1), 10),
    "published": (pricing_engine("preset=published"), 4),
    "no cuts": (pricing_engine("sweep=off", "period-lp=off", "cuts=off"), 4),
    "best cuts": (pricing_engine("sweep=off", "period-lp=off", "cuts=best"), 4),
    "root": (pricing_engine("node-limit=1", "node-effort=1000", "pricing-effort=1000"), 4),
    "published root": (pricing_engine("preset=published", "node-limit=1"), 4),
    "heuristic": (Solver(engine="heuristic", threads=1), 1),
    "highs": (Solver(threads=1, peer="highs"), 10),
    "lp": (Solver(threads=1, peer="highs_relaxation"), 60),
    "unreduced lp": (Solver(threads=1, peer="highs_unreduced"), 60),
}


def proven(rows: list[Row]) -> str:
    return f"{sum(map(is_proven, rows))} of {len(rows)}"


def shown(values: list[float], form: str, average: Callable[[list[float]], float] = mean) -> str:
    return format(average(values), form) if values else "-"


class Cells:
    """Each method gives the cells of one table for the files whose names hold `group`."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench

    def of(self, name: str, group: str, selection: str = "turnaround") -> list[Row]:
        solver, limit = SOLVERS[name]
        files = [file for file in files_of(selection) if group in file.name]
        return self.bench.solve_in_pairs(solver, files, limit)

    def proofs(self, group: str) -> dict[str, str]:
        sample = self.of("default", group)
        smallest = self.of("default", CLASSES[0], "turnaround:all")
        ours = sample + [row for row in smallest if group in row["file"] and row not in sample]
        return {
            "Proven": proven(ours),
            "Mean seconds": shown([row["solve_seconds"] for row in ours], ".1f"),
            "Sample, 10 s": proven(sample),
            "HiGHS, 10 s": proven(self.of("highs", group)),
        }

    def root(self, group: str) -> dict[str, str]:
        def gain(rows: list[Row], baseline: str, bound_of: Callable[[Row], float]) -> str:
            pairs = zip(rows, self.of(baseline, group), strict=True)
            solved = [(row, lp) for row, lp in pairs if lp["status"] == "optimal"]
            return shown([bound_of(row) / lp["value"] - 1 for row, lp in solved], ".0%")

        cells = {}
        for solver in ("root", "published root"):
            rows = self.of(solver, group)
            for name, baseline in (("the paper's LP", "unreduced lp"), ("the export's", "lp")):
                cells[f"{solver.capitalize()} over {name}"] = gain(
                    rows, baseline, lambda row: row["stats"]["root_bound"]
                )
            converged = sum(row["stats"].get("root_converged", 0) for row in rows)
            cells[f"Converged, {solver}"] = f"{converged:.0f} of {len(rows)}"
        cells["Best cost over the export's"] = gain(
            self.of("default", group), "lp", lambda row: row["objective"]
        )
        return cells

    def closers(self, group: str) -> dict[str, str]:
        cells = closers(self.of("default", group))
        del cells["Quick bound"]
        return cells

    def cuts(self, group: str) -> dict[str, str]:
        runs = {name: self.of(name, group) for name in ("no cuts", "best cuts", "published")}
        cells = {f"Proven, {name}": proven(rows) for name, rows in runs.items()}
        pairs = zip(runs["no cuts"], runs["best cuts"], strict=True)
        solved = [pair for pair in pairs if all(map(is_proven, pair))]
        for side, name in enumerate(("no cuts", "best cuts")):
            nodes = [pair[side]["stats"]["nodes"] for pair in solved]
            cells[f"Nodes, {name}"] = shown(nodes, ".1f", geometric_mean)
        return cells

    def pricing(self, group: str) -> dict[str, str]:
        cells = {}
        for solver in ("default", "best cuts", "published"):
            rows = self.of(solver, group)
            pricing = sum(row["stats"].get("pricing_seconds", 0) for row in rows)
            total = sum(row["solve_seconds"] for row in rows)
            cells[f"Pricing, {solver}"] = f"{pricing / total:.0%}" if total else "-"
        return cells

    def heuristic(self, group: str) -> dict[str, str]:
        excess = [
            (row["objective"] or math.inf) - int(known_bounds()[row["file"]][1])
            for row in self.of("heuristic", group)
        ]
        return {
            "Best known cost or better": f"{sum(e <= 0 for e in excess)} of {len(excess)}",
            "Better": str(sum(e < 0 for e in excess)),
        }


def shift_work(folder: Path, tasks: int, pausing: float) -> Path:
    """Five day shifts of chains of four jobs, some of which need the crane beside their trade."""
    draw = random.Random(tasks)
    costs = {"fitters": 6, "welders": 8, "scaffolders": 4, "crane": 20}

    def job(number: int) -> dict[str, object]:
        demands = {draw.choice(list(costs)[:3]): draw.randint(2, 5)}
        demands |= {"crane": 1} if draw.random() < 0.3 else {}
        pausable = draw.random() < pausing
        mode = {"duration": draw.randint(3, 8) * (2 if pausable else 1), "demands": demands}
        return {"id": str(number), "pausable": pausable, "modes": [mode]}

    project = {
        "objective": "resource_cost",
        "horizon": 120,
        "calendars": [{"id": "days", "period": 24, "shifts": [[7, 17]]}],
        "resources": [{"id": k, "cost": cost, "calendar": "days"} for k, cost in costs.items()],
        "tasks": [job(number) for number in range(tasks)],
        "links": [{"from": str(k - 1), "to": str(k)} for k in range(tasks) if k % 4],
    }
    file = folder / f"shift-work-{tasks}-{pausing}.json"
    file.write_text(json.dumps(project))
    return file


def shift_work_table(bench: Bench) -> Table:
    table: Table = [["Tasks", "Pausable", "Cost", "Bound", "Bound without the worker"]]
    for tasks in (100, 150, 200):
        for pausing in (0, 0.15):
            file = shift_work(bench.folder, tasks, pausing)
            ours, without = (
                bench.solve(Solver(threads=1, settings=settings, counted=True), file, 4)
                for settings in ((), ("configurations=off",))
            )
            table.append(
                [tasks, f"{pausing:.0%}", ours["objective"], ours["bound"], without["bound"]]
            )
    return table


def table_of(cells_of: Callable[[str], dict[str, str]], groups: Iterable[str] = CLASSES) -> Table:
    lines = ([group or "All", *cells_of(group).values()] for group in (*groups, ""))
    return [["Files", *cells_of("")], *lines]


def measure(bench: Bench) -> Tables:
    cells = Cells(bench)
    return {
        "turnaround-proofs": table_of(cells.proofs),
        "turnaround-closers": table_of(cells.closers),
        "turnaround-root": table_of(cells.root, (*CLASSES, *CALENDARS)),
        "turnaround-cuts": table_of(cells.cuts),
        "turnaround-pricing": table_of(cells.pricing),
        "turnaround-heuristic": table_of(cells.heuristic),
        "shift-work": shift_work_table(bench),
    }
