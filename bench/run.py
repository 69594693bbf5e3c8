"""Measures Crewline, and prints the tables of docs/benchmarks.md.

    run.py quick                    Crewline alone on a little of everything, in five minutes
    run.py samples plants --write   two suites, with their tables put into the docs
    run.py --sets j30:all j60:2/4   beside the peers on a whole set, and on every fourth _2 file

Every schedule goes through the referee, and every result is held against the known bounds. Solves
are saved as they end, so an interrupted run resumes; a rebuilt program is measured anew.
"""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from datasets import ROOT
from runs import Bench
from suites import (
    app,
    comparison,
    goals,
    planners,
    plants,
    proofs,
    real_plans,
    records,
    report,
    time_limits,
    trees,
    turnaround,
)
from tables import Tables, markdown, rewrite

SUITES: dict[str, Callable[[Bench], Tables]] = {
    "samples": comparison.samples,
    "unseen": comparison.unseen,
    "whole-sets": comparison.whole_sets,
    "crews": comparison.crews,
    "hard-sets": comparison.hard_sets,
    "threads": comparison.threads,
    "proofs": proofs.measure,
    "real-plans": real_plans.measure,
    "goals": goals.measure,
    "plants": plants.measure,
    "time-limits": time_limits.measure,
    "turnaround": turnaround.measure,
    "trees": trees.measure,
    "planners": planners.measure,
    "report": report.measure,
    "app": app.measure,
    "records": records.measure,  # Late, since it lists what the others have kept too.
    "quick": comparison.quick,
}
PAGE = ROOT / "docs" / "benchmarks.md"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suites", nargs="*", help=f"{', '.join(SUITES)}; or all")
    parser.add_argument("--sets", nargs="+", default=[], help="sets of your own choice")
    parser.add_argument("--alone", action="store_true", help="leave the peers out of comparisons")
    parser.add_argument("--limit", type=float, default=math.inf, help="cap on seconds a solve")
    parser.add_argument("--again", action="store_true", help="ignore saved solves")
    parser.add_argument("--write", action="store_true", help="update the docs and records/")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "crewline")
    options = parser.parse_args()
    if options.suites == ["all"]:
        options.suites = [name for name in SUITES if name != "quick"]
    if set(options.suites) - set(SUITES) or not (options.suites or options.sets):
        parser.error(f"name --sets, or suites from: {', '.join(SUITES)}")
    if options.write and (options.alone or options.limit < math.inf or "quick" in options.suites):
        parser.error("only whole suites at their own limits go into the docs")
    return options


def main() -> None:
    options = parse_options()
    bench = Bench(options.program, options.limit, options.again, options.alone, options.write)
    if options.sets:
        print(markdown(comparison.table(comparison.compare(bench, options.sets))))
    for suite in options.suites:
        for name, table in SUITES[suite](bench).items():
            print(f"{name}\n{markdown(table)}", flush=True)
            if options.write:
                rewrite(PAGE, name, table)


if __name__ == "__main__":
    main()
