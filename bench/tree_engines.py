"""Measures branch-bound and branch-price on the public sets, and checks every result.

    python3 bench/tree_engines.py run branch-bound j30:all j20mm --time-limit 10
    python3 bench/tree_engines.py report

Each solve has one thread. Rows are saved as they arrive, so a run that is stopped or reaches
--stop-after goes on where it was.
"""

import argparse
import json
import os
import subprocess
import sys
import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import datasets

UNREDUCED = ["static-reduction=off", "dynamic-reduction=off"]
CONFIGURATIONS: dict[str, tuple[str, list[str]]] = {
    "branch-bound": ("branch-bound", []),
    "branch-price": ("branch-price", []),
    "branch-price-link-cuts": ("branch-price", ["link-cuts=on"]),
    "branch-price-unreduced": ("branch-price", ["propagation=off", *UNREDUCED]),
    "branch-price-published": ("branch-price", ["preset=published"]),
    "branch-price-published-unreduced": ("branch-price", ["preset=published", *UNREDUCED]),
}


@dataclass(frozen=True)
class Row:
    configuration: str
    selection: str
    limit: float
    file: str
    proven: bool
    matches: bool
    seconds: float
    nodes: int
    fault: str


def fault_in(path: Path, result: dict[str, Any]) -> str:
    """What the referee or the known bounds hold against a result; empty if nothing."""
    lower, upper = datasets.known_bounds().get(datasets.key_of(path), ("", ""))
    objective = result["objective"]
    if objective is not None:
        try:
            datasets.referee().check(datasets.load(path), result)
        except datasets.referee().Broken as rule:
            return str(rule)
        if lower == "infeasible" or (lower and objective < int(lower)):
            return f"a schedule of {objective} against the known bound {lower}"
    if upper.isdigit() and (result["status"] == "infeasible" or result["bound"] > int(upper)):
        return f"a bound that excludes the known schedule of {upper}"
    return ""


def solve(arguments: argparse.Namespace, selection: str, path: Path) -> Row:
    engine, settings = CONFIGURATIONS[arguments.configuration]
    command = [arguments.program, "solve", str(path), "--json", "--engine", engine]
    command += ["--threads", "1", "--time-limit", str(arguments.time_limit)]
    command += [part for setting in settings for part in ("--set", setting)]
    ran = subprocess.run(command, capture_output=True, text=True, check=False)
    if not ran.stdout:
        raise RuntimeError(f"{path}: {ran.stderr.strip()}")
    result = json.loads(ran.stdout)
    lower, upper = datasets.known_bounds().get(datasets.key_of(path), ("", ""))
    if lower == "infeasible":
        matches = result["status"] == "infeasible"
    else:
        matches = upper.isdigit() and result["objective"] in range(int(upper) + 1)
    return Row(
        configuration=arguments.configuration,
        selection=selection,
        limit=arguments.time_limit,
        file=datasets.key_of(path),
        proven=result["status"] in ("optimal", "infeasible"),
        matches=matches,
        seconds=result["seconds"],
        nodes=int(result["stats"].get("nodes", 0)),
        fault=fault_in(path, result),
    )


def saved_rows(path: Path) -> list[Row]:
    lines = path.read_text().splitlines() if path.exists() else []
    return [Row(**json.loads(line)) for line in lines]


def run(arguments: argparse.Namespace) -> int:
    done = {
        (row.selection, row.file)
        for row in saved_rows(arguments.rows)
        if (row.configuration, row.limit) == (arguments.configuration, arguments.time_limit)
    }
    jobs = [
        (selection, path)
        for selection in arguments.selections
        for path in datasets.files_of(selection)
        if (selection, datasets.key_of(path)) not in done
    ]
    stop = time.monotonic() + arguments.stop_after
    saving = threading.Lock()
    arguments.rows.parent.mkdir(parents=True, exist_ok=True)

    def measure(job: tuple[str, Path]) -> bool:
        if time.monotonic() > stop:
            return False
        row = solve(arguments, *job)
        with saving, arguments.rows.open("a") as rows:
            print(json.dumps(asdict(row)), file=rows)
        return True

    with ThreadPoolExecutor(arguments.jobs) as pool:
        measured = sum(pool.map(measure, jobs))
    print(f"{measured} solved, {len(jobs) - measured} left", file=sys.stderr)
    return 0


def report(arguments: argparse.Namespace) -> int:
    rows = saved_rows(arguments.rows)
    groups: dict[tuple[str, str, float], list[Row]] = defaultdict(list)
    for row in rows:
        # The time-varying files come in sizes, which their names begin with.
        size = f" {Path(row.file).name.split('_')[0]}" if row.selection == "time-varying" else ""
        groups[row.configuration, row.selection + size, row.limit].append(row)
    print(
        "| Configuration | Files | Limit (s) | Run | Proven | Best known matched "
        "| Total (s) | Longest (s) | Nodes |"
    )
    print("|---|---|" + "--:|" * 7)
    for (configuration, selection, limit), group in groups.items():
        matched = sum(row.matches for row in group)
        print(
            f"| {configuration} | {selection} | {limit:g} | {len(group)} "
            f"| {sum(row.proven for row in group)} | {matched} ({matched / len(group):.0%}) "
            f"| {sum(row.seconds for row in group):.2f} | {max(row.seconds for row in group):.2f} "
            f"| {sum(row.nodes for row in group):,} |"
        )
    faulty = [row for row in rows if row.fault]
    for row in faulty:
        print(f"WRONG {row.configuration} {row.file}: {row.fault}", file=sys.stderr)
    return 1 if faulty else 0


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--rows", type=Path, default=datasets.ROOT / "build" / "tree_engines.jsonl")
    commands = parser.add_subparsers(required=True)
    runner = commands.add_parser("run", help="solve the files that have no row yet")
    runner.add_argument("configuration", choices=CONFIGURATIONS)
    runner.add_argument("selections", nargs="+", help=datasets.files_of.__doc__)
    runner.add_argument("--time-limit", type=float, default=2, help="seconds a file")
    runner.add_argument("--stop-after", type=float, default=float("inf"), help="seconds in all")
    runner.add_argument("--jobs", type=int, default=2, help="solves at a time")
    runner.add_argument(
        "--program", default=os.environ.get("CREWLINE", str(datasets.ROOT / "build" / "crewline"))
    )
    runner.set_defaults(command=run)
    commands.add_parser("report", help="print the saved rows' table").set_defaults(command=report)
    arguments = parser.parse_args()
    status: int = arguments.command(arguments)
    return status


if __name__ == "__main__":
    sys.exit(main())
