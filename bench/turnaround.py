"""Measures branch-price-cut and the levelling heuristic on the turnaround set, and prints tables.

Each run is appended to --rows as it ends and is never repeated, so the work can be done in pieces:

    python bench/turnaround.py proofs --limit 10
    python bench/turnaround.py proofs --limit 60    # only the files that are still open
    python bench/turnaround.py highs root cuts heuristic
    python bench/turnaround.py tables
"""

import argparse
import json
import math
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

import highspy
from datasets import ROOT, files_of, key_of, known_bounds, load, referee

Row = dict[str, Any]
Rows = dict[str, dict[str, Row]]  # By solver, then by file: the run with the longest limit.

PROGRAM = os.environ.get("CREWLINE", str(ROOT / "build" / "crewline"))
CLASSES = ("N30E60", "N50E70", "N50E100")
CALENDARS = ("C1", "C2", "C3", "C4", "C5")
SETTINGS = {
    "default": [],
    "published": ["preset=published"],
    "no cuts": ["sweep=off", "cuts=off"],
    "best cuts": ["sweep=off", "cuts=best"],
    "root": ["node-limit=1", "node-effort=1000", "pricing-effort=1000"],
    "published root": ["preset=published", "node-limit=1"],
}
# The solvers of each part, and its limit in seconds.
PARTS = {
    "proofs": (["default"], 60.0),
    "highs": (["highs"], 10.0),
    "root": (["root", "published root", "lp"], 4.0),
    "cuts": (["no cuts", "best cuts", "published"], 4.0),
    "heuristic": (["heuristic"], 1.0),
}


@dataclass(frozen=True)
class Run:
    solver: str
    file: Path
    limit: float


def run_crewline(run: Run) -> Row:
    engine = "heuristic" if run.solver == "heuristic" else "branch-price-cut"
    command = [PROGRAM, "solve", str(run.file), "--json", "--threads", "1", "--engine", engine]
    command += ["--time-limit", str(run.limit)]
    command += [f"--set={setting}" for setting in SETTINGS.get(run.solver, [])]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if not done.stdout:
        raise RuntimeError(f"{run}: {done.stderr}")
    result = json.loads(done.stdout)
    if result["tasks"]:
        referee().check(load(run.file), result)
    return {key: result[key] for key in ("status", "objective", "bound", "seconds", "stats")}


def run_highs(run: Run) -> Row:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    options = {"output_flag": False, "threads": 1, "solve_relaxation": run.solver == "lp"}
    for option, value in (options | {"time_limit": run.limit}).items():
        highs.setOptionValue(option, value)
    with tempfile.TemporaryDirectory() as folder:
        model = f"{folder}/model.mps"
        subprocess.run([PROGRAM, "convert", run.file, model], capture_output=True, check=True)
        highs.readModel(model)
    highs.run()
    proven = highs.modelStatusToString(highs.getModelStatus()) == "Optimal"
    info = highs.getInfo()
    row: Row = {"status": "optimal" if proven else "unknown", "seconds": highs.getRunTime()}
    if run.solver == "lp":
        return row | {"value": info.objective_function_value}
    cost = info.objective_function_value
    return row | {
        "objective": round(cost) if math.isfinite(cost) else None,
        "bound": math.ceil(max(0, info.mip_dual_bound) - 1e-5),
    }


def measure(run: Run, last_start: float) -> Row | None:
    if time.time() > last_start:
        return None
    row = run_highs(run) if run.solver in ("highs", "lp") else run_crewline(run)
    lower, upper = known_bounds().get(key_of(run.file), ("0", "inf"))
    if row.get("bound", 0) > float(upper) or (row.get("objective") or math.inf) < float(lower):
        raise RuntimeError(f"{run}: {row} contradicts bounds.csv")
    return row | {"solver": run.solver, "file": run.file.stem, "limit": run.limit}


def read_rows(path: Path) -> Rows:
    rows: Rows = {solver: {} for solvers, _ in PARTS.values() for solver in solvers}
    lines = path.read_text().splitlines() if path.exists() else []
    for row in sorted(map(json.loads, lines), key=lambda row: row["limit"]):
        rows[row["solver"]][row["file"]] = row
    return rows


def runs_left(part: str, limit: float | None, rows: Rows) -> list[Run]:
    solvers, usual_limit = PARTS[part]
    limit = limit or usual_limit
    files = files_of("turnaround")
    if part == "proofs":
        files += [f for f in files_of("turnaround:all") if "N30" in f.name and f not in files]
    return [
        Run(solver, file, limit)
        for solver in solvers
        for file in files
        if not (row := rows[solver].get(file.stem))
        or (row["status"] != "optimal" and row["limit"] < limit)
    ]


def proven(rows: Iterable[Row], within: float = math.inf) -> str:
    outcomes = [row["status"] == "optimal" and row["seconds"] <= within for row in rows]
    return f"{sum(outcomes)} of {len(outcomes)}"


def shown(values: list[float], form: str, average: Callable[[list[float]], float] = mean) -> str:
    return format(average(values), form) if values else "-"


class Tables:
    """Each method gives the cells of one table for the files whose names hold `group`."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.sample = {file.stem for file in files_of("turnaround")}

    def of(self, solver: str, group: str) -> list[Row]:
        return [r for name, r in self.rows[solver].items() if group in name and name in self.sample]

    def proofs(self, group: str) -> dict[str, str]:
        ours = [row for name, row in self.rows["default"].items() if group in name]
        highs = self.of("highs", group)
        limit = min((row["limit"] for row in highs), default=0)
        return {
            "Proven": proven(ours),
            "Mean seconds": shown([row["seconds"] for row in ours], ".1f"),
            f"Sample, {limit:g} s": proven(self.of("default", group), limit),
            f"HiGHS, {limit:g} s": proven(highs),
        }

    def root(self, group: str) -> dict[str, str]:
        plain = {r["file"]: r["value"] for r in self.of("lp", group) if r["status"] == "optimal"}
        cells = {}
        for solver in ("root", "published root"):
            stats = {r["file"]: r["stats"] for r in self.of(solver, group) if r["file"] in plain}
            gains = {name: entry["root_bound"] / plain[name] - 1 for name, entry in stats.items()}
            converged = [gain for name, gain in gains.items() if stats[name].get("root_converged")]
            cells[f"Gain, {solver}"] = shown(list(gains.values()), ".0%")
            cells[f"Converged, {solver}"] = f"{len(converged)} of {len(gains)}"
            cells[f"Least converged gain, {solver}"] = shown(converged, ".1%", min)
        return cells

    def cuts(self, group: str) -> dict[str, str]:
        cells = {f"Proven, {name}": proven(self.of(name, group)) for name in PARTS["cuts"][0]}
        solvers = ("no cuts", "best cuts")
        solved = [
            {r["file"] for r in self.of(s, group) if r["status"] == "optimal"} for s in solvers
        ]
        for solver in solvers:
            nodes = [self.rows[solver][name]["stats"]["nodes"] for name in solved[0] & solved[1]]
            cells[f"Nodes, {solver}"] = shown(nodes, ".1f", geometric_mean)
        return cells

    def pricing(self, group: str) -> dict[str, str]:
        cells = {}
        for solver in ("default", "best cuts", "published"):
            rows = self.of(solver, group)
            pricing = sum(row["stats"].get("pricing_seconds", 0) for row in rows)
            total = sum(row["seconds"] for row in rows)
            cells[f"Pricing, {solver}"] = f"{pricing / total:.0%}" if total else "-"
        return cells

    def heuristic(self, group: str) -> dict[str, str]:
        excess = [
            (row["objective"] or math.inf)
            - int(known_bounds()[f"turnaround/{row['file']}.json"][1])
            for row in self.of("heuristic", group)
        ]
        return {
            "Best known cost or better": f"{sum(e <= 0 for e in excess)} of {len(excess)}",
            "Better": str(sum(e < 0 for e in excess)),
        }


def print_table(cells_of: Callable[[str], dict[str, str]], groups: Iterable[str]) -> None:
    headings = ["Files", *cells_of("")]
    lines = [headings, ["---"] * len(headings)]
    lines += [[group or "All", *cells_of(group).values()] for group in (*groups, "")]
    print("".join(f"| {' | '.join(line)} |\n" for line in lines))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="+", choices=[*PARTS, "tables"])
    parser.add_argument("--limit", type=float, help="seconds a run (default: the part's own)")
    parser.add_argument("--jobs", type=int, default=2, help="single-threaded runs at a time")
    parser.add_argument("--budget", type=float, default=math.inf, help="seconds to start runs in")
    parser.add_argument("--rows", type=Path, default=ROOT / "build" / "turnaround.jsonl")
    arguments = parser.parse_args()

    rows = read_rows(arguments.rows)
    parts = [part for part in arguments.parts if part in PARTS]
    runs = [run for part in parts for run in runs_left(part, arguments.limit, rows)]
    last_start = time.time() + arguments.budget
    left = len(runs)
    with ProcessPoolExecutor(arguments.jobs) as pool, arguments.rows.open("a") as saved:
        for future in as_completed([pool.submit(measure, run, last_start) for run in runs]):
            if row := future.result():
                print(json.dumps(row), file=saved, flush=True)
                left -= 1
    if left:
        print(f"{left} runs are left; run the command again")

    if "tables" in arguments.parts:
        tables = Tables(read_rows(arguments.rows))
        print_table(tables.proofs, CLASSES)
        print_table(tables.root, (*CLASSES, *CALENDARS))
        print_table(tables.cuts, CLASSES)
        print_table(tables.pricing, CLASSES)
        print_table(tables.heuristic, CLASSES)


if __name__ == "__main__":
    main()
