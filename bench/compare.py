"""Runs Crewline beside CP-SAT on the same files, threads and time limit, and prints the table.

    compare.py j30 j60:all turnaround       a set's sample, a whole set
    compare.py j60:2 --solvers crewline     its files that end in _2, without the peers
    compare.py j120/4 --solvers crewline one-thread     every fourth file, on two threads and one

Every result is checked by the referee and against the known bounds. Rows are saved as they arrive,
so an interrupted run resumes; --again measures a solver anew.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from itertools import product
from pathlib import Path

import datasets
import summary
from summary import Row

SOLVERS = list(summary.NAMES)
USUAL_SOLVERS = ["crewline", "cpsat", "pyjobshop"]
SETS = "j30 j60 j120 mmlib50 turnaround j90 j30mm rg300 max-j30 max-ubo100".split()


def run_crewline(program: Path, file: Path, threads: int, time_limit: float) -> Row:
    """Times the whole process."""
    command = [str(program), "solve", str(file), "--json"]
    command += ["--threads", str(threads), "--time-limit", str(time_limit)]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
    if os.waitstatus_to_exitcode(status) not in (0, 3, 4):
        sys.exit(f"{file}: crewline failed")
    result: Row = json.loads(output)
    return result | {"seconds": seconds, "megabytes": usage.ru_maxrss / 1024}


def run_peer(solver: str, project: datasets.Project, threads: int, time_limit: float) -> Row:
    # Only in the peers' own process, as Crewline's peak memory would count that of its parent.
    import peers

    solve = peers.solve_direct if solver == "cpsat" else peers.solve_pyjobshop
    return solve(project, threads, time_limit)


def check(file: Path, project: datasets.Project, result: Row) -> None:
    """Stops at a schedule that the referee rejects, or a claim against the known bounds."""
    if result["objective"] is not None:
        datasets.referee().check(project, result)
    lower, upper = datasets.known_bounds().get(datasets.key_of(file), ("", ""))
    if result["objective"] is not None and (
        lower == "infeasible" or (lower and result["objective"] < int(lower))
    ):
        sys.exit(f"{file}: the schedule of {result['objective']} contradicts the bound {lower}")
    if upper.isdigit() and (result["status"] == "infeasible" or result["bound"] > int(upper)):
        sys.exit(f"{file}: the proof contradicts the known schedule of {upper}")


def measure(solver: str, file: Path, options: argparse.Namespace, peers: Executor) -> Row | None:
    project = datasets.load(file)
    if solver in ("crewline", "one-thread"):
        threads = options.threads if solver == "crewline" else 1
        result = run_crewline(options.program, file, threads, options.time_limit)
    elif solver == "pyjobshop" and project.get("objective") == "resource_cost":
        return None
    else:
        result = peers.submit(
            run_peer, solver, project, options.threads, options.time_limit
        ).result()
    check(file, project, result)
    kept = ("status", "objective", "bound", "seconds", "megabytes", "stats")
    return {
        "solver": solver,
        "file": datasets.key_of(file),
        "threads": options.threads,
        "time_limit": options.time_limit,
    } | {key: result[key] for key in kept if key in result}


def saved_rows(options: argparse.Namespace) -> dict[tuple[str, str], Row]:
    lines = options.rows.read_text().splitlines() if options.rows.exists() else []
    return {
        (row["solver"], row["file"]): row
        for row in map(json.loads, lines)
        if (row["threads"], row["time_limit"]) == (options.threads, options.time_limit)
    }


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sets", nargs="*", default=SETS)
    parser.add_argument("--solvers", nargs="*", choices=SOLVERS, default=USUAL_SOLVERS)
    parser.add_argument("--again", nargs="*", choices=SOLVERS, default=[])
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--time-limit", type=float, default=10.0)
    parser.add_argument("--program", type=Path, default=datasets.ROOT / "build" / "crewline")
    parser.add_argument("--rows", type=Path, default=datasets.ROOT / "build" / "compare.jsonl")
    parser.add_argument("--plot", type=Path, help="write proofs against time to this image")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    rows = saved_rows(options)
    solvers = sorted(options.solvers, key=SOLVERS.index)
    files = dict.fromkeys(file for name in options.sets for file in datasets.files_of(name))
    with ProcessPoolExecutor(max_workers=1) as peers:
        # The solvers take turns on each file, so a change in the machine's pace hits all alike.
        for file, solver in product(files, solvers):
            key = (solver, datasets.key_of(file))
            if key in rows and solver not in options.again:
                continue
            if row := measure(solver, file, options, peers):
                rows[key] = row
                with options.rows.open("a") as saved:
                    saved.write(json.dumps(row) + "\n")
    by_set = {name: summary.complete_runs(rows, name, solvers) for name in options.sets}
    print(summary.table(by_set))
    if options.plot:
        summary.plot(by_set, options.time_limit, options.plot)


if __name__ == "__main__":
    main()
