"""The table and the plot of compare.py."""

import math
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

import datasets

Row = dict[str, Any]
Runs = dict[str, list[Row]]  # By solver, a row for each of the same files.

NAMES = {
    "crewline": "Crewline",
    "one-thread": "Crewline, one thread",
    "cpsat": "CP-SAT, direct",
    "pyjobshop": "CP-SAT, PyJobShop",
}


def complete_runs(rows: dict[tuple[str, str], Row], selection: str, solvers: list[str]) -> Runs:
    keys = [datasets.key_of(file) for file in datasets.files_of(selection)]
    return {
        solver: [rows[solver, key] for key in keys]
        for solver in solvers
        if all((solver, key) in rows for key in keys)
    }


def is_proven(row: Row) -> bool:
    return row["status"] in ("optimal", "infeasible")


def speed_up(ours: list[Row], peer: list[Row]) -> str:
    """Over the files that one side proves and one needs over 0.1 s for; each gets 10 ms added."""
    ratios = [
        (theirs["seconds"] + 0.01) / (own["seconds"] + 0.01)
        for own, theirs in zip(ours, peer, strict=True)
        if (is_proven(own) or is_proven(theirs)) and max(own["seconds"], theirs["seconds"]) > 0.1
    ]
    return f"{geometric_mean(ratios):.1f} ({len(ratios)})" if ratios else ""


def distance_from_best_known(rows: list[Row]) -> str:
    known = [(row, datasets.known_bounds().get(row["file"], ("", ""))[1]) for row in rows]
    excess = [row["objective"] / int(upper) - 1 for row, upper in known if upper.isdigit()]
    return f"{100 * fmean(excess):.2f}%" if excess else ""


def lines_of(selection: str, runs: Runs) -> list[list[str]]:
    # Means are over the files for which every solver has a schedule.
    solved = [
        all(r["objective"] is not None for r in rows) for rows in zip(*runs.values(), strict=True)
    ]
    lines: list[list[str]] = []
    for solver, rows in runs.items():
        common = [row for row, by_all in zip(rows, solved, strict=True) if by_all]
        is_peer = solver != "crewline" and "crewline" in runs
        lines.append(
            [
                f"{selection} ({len(rows)})" if not lines else "",
                NAMES[solver],
                str(sum(map(is_proven, rows))),
                str(sum(row["status"] == "unknown" for row in rows)),
                f"{fmean(row['objective'] for row in common):.2f}" if common else "",
                f"{fmean(row['bound'] for row in common):.2f}" if common else "",
                distance_from_best_known(common),
                f"{sum(row['seconds'] for row in rows):.1f}",
                speed_up(runs["crewline"], rows) if is_peer else "",
            ]
        )
    return lines


def table(by_set: dict[str, Runs]) -> str:
    header = ["Set (files)", "Solver", "Proven", "No answer", "Mean objective", "Mean bound"]
    header += ["Above best known", "Seconds in all", "Crewline's speed-up (files)"]
    lines = [header, ["---"] * 2 + ["--:"] * (len(header) - 2)]
    lines += [line for name, runs in by_set.items() for line in lines_of(name, runs)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def plot(by_set: dict[str, Runs], time_limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    columns = min(5, len(by_set))
    lines = math.ceil(len(by_set) / columns)
    figure = Figure(figsize=(2.8 * columns, 2.6 * lines + 0.4), layout="constrained")
    legend = {}
    for place, (name, runs) in enumerate(by_set.items(), start=1):
        axes = figure.add_subplot(lines, columns, place)
        for solver, rows in runs.items():
            times = sorted(row["seconds"] for row in rows if is_proven(row))
            counts = [*range(len(times) + 1), len(times)]
            colour = f"C{list(NAMES).index(solver)}"
            steps = axes.step([0.001, *times, time_limit], counts, where="post", color=colour)
            legend[NAMES[solver]] = steps[0]
        axes.set(title=name, xscale="log", xlim=(0.001, time_limit), xlabel="seconds", ylim=0)
        axes.grid(alpha=0.3)
    figure.supylabel("files proven")
    figure.legend(legend.values(), legend.keys(), loc="outside upper center", ncols=3)
    figure.savefig(path, dpi=90)
