"""Crewline beside CP-SAT on the public sets, with the same threads and time."""

import math
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, geometric_mean

import datasets
from runs import Bench, Row, Solver, is_proven
from tables import Table, Tables

Runs = dict[str, list[Row]]  # By solver, a row for each of the same files.

LIMIT = 10.0
CREWLINE = Solver()
DIRECT = Solver("CP-SAT, direct", peer="cpsat_direct")
PYJOBSHOP = Solver("CP-SAT, PyJobShop", peer="cpsat_pyjobshop")
EVERYONE = (CREWLINE, DIRECT, PYJOBSHOP)


def takes(solver: Solver, file: Path) -> bool:
    """PyJobShop's model here has only the makespan."""
    return solver != PYJOBSHOP or datasets.load(file).get("objective", "makespan") == "makespan"


def take_turns(
    bench: Bench, files: list[Path], solvers: Sequence[Solver], limit: float = LIMIT
) -> Runs:
    """The solvers take turns on each file, so a change in the machine's pace hits all alike."""
    runs: Runs = {}
    for file in files:
        for solver in solvers:
            if takes(solver, file) and not (solver.peer and bench.alone):
                runs.setdefault(solver.label, []).append(bench.solve(solver, file, limit))
    return runs


def compare(
    bench: Bench, sets: list[str], solvers: Sequence[Solver] = EVERYONE, limit: float = LIMIT
) -> dict[str, Runs]:
    return {name: take_turns(bench, datasets.files_of(name), solvers, limit) for name in sets}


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
        is_peer = solver != CREWLINE.label
        lines.append(
            [
                f"{selection} ({len(rows)})" if not lines else "",
                solver,
                str(sum(map(is_proven, rows))),
                str(sum(row["status"] == "unknown" for row in rows)),
                f"{fmean(row['objective'] for row in common):.2f}" if common else "",
                f"{fmean(row['bound'] for row in common):.2f}" if common else "",
                distance_from_best_known(common),
                f"{sum(row['seconds'] for row in rows):.1f}",
                speed_up(runs[CREWLINE.label], rows) if is_peer else "",
            ]
        )
    return lines


def table(by_set: dict[str, Runs]) -> Table:
    header = ["Set (files)", "Solver", "Proven", "No answer", "Mean objective", "Mean bound"]
    header += ["Above best known", "Seconds in all", "Crewline's speed-up (files)"]
    return [header, *(line for name, runs in by_set.items() for line in lines_of(name, runs))]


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
            colour = f"C{list(runs).index(solver)}"
            steps = axes.step([0.001, *times, time_limit], counts, where="post", color=colour)
            legend[solver] = steps[0]
        axes.set(title=name, xscale="log", xlim=(0.001, time_limit), xlabel="seconds", ylim=0)
        axes.grid(alpha=0.3)
    figure.supylabel("files proven")
    figure.legend(legend.values(), legend.keys(), loc="outside upper center", ncols=3)
    figure.savefig(path, dpi=90)


def samples(bench: Bench) -> Tables:
    sets = "j30 j60 j120 mmlib50 turnaround j90 j30mm rg300 max-j30 max-ubo100"
    by_set = compare(bench, sets.split())
    if bench.write:
        plot(by_set, LIMIT, datasets.ROOT / "docs" / "images" / "proofs.png")
    return {"samples": table(by_set)}


def unseen(bench: Bench) -> Tables:
    sets = "j30:2 j60:2 j120:2/5 mmlib50:2/7 turnaround:3"
    return {"unseen": table(compare(bench, sets.split()))}


def whole_sets(bench: Bench) -> Tables:
    sets = "j30:all j60:all j90:all j10mm:all j20mm:all time-varying mixed"
    return {"whole-sets": table(compare(bench, sets.split(), [CREWLINE]))}


def crews(bench: Bench) -> Tables:
    return {"crews": table(compare(bench, ["racp", "crews"]))}


def hard_sets(bench: Bench) -> Tables:
    sets = "cv pack_d la_x mmlib100 mmlib-plus mplib"
    return {"hard-sets": table(compare(bench, sets.split()))}


def threads(bench: Bench) -> Tables:
    solvers = [CREWLINE, Solver("Crewline, one thread", threads=1)]
    sets = "j60 j120:4/2 mmlib50/4 mmlib-plus mplib turnaround"
    return {"threads": table(compare(bench, sets.split(), solvers))}


def quick(bench: Bench) -> Tables:
    sets = (
        "j30:all j60 j90/2 j120/2 mmlib50/2 turnaround max-ubo100 mixed office/2 phases site plant"
    )
    return {"quick": table(compare(bench, sets.split(), [CREWLINE], limit=4))}
