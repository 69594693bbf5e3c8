"""branch-bound and branch-price on the public sets."""

import datasets
from runs import Bench, Row, Solver, closers, is_proven
from tables import Table, Tables

UNREDUCED = ("static-reduction=off", "dynamic-reduction=off")
VARIANTS = {
    "`link-cuts=on`": ("link-cuts=on",),
    "No propagation or reduction": ("propagation=off", *UNREDUCED),
    "`preset=published`": ("preset=published",),
    "`preset=published`, no reduction": ("preset=published", *UNREDUCED),
}


def matches_best_known(row: Row) -> bool:
    upper = datasets.known_bounds().get(row["file"], ("", ""))[1]
    return is_proven(row) or (upper.isdigit() and row["objective"] in range(int(upper) + 1))


def table_of(bench: Bench, engine: str, jobs: list[tuple[str, str, float]]) -> Table:
    headings = ["Settings", "Files", "Limit", "Proven", "Best known matched", "Seconds in all"]
    table: Table = [[*headings, "Nodes"]]
    for variant, selection, limit in jobs:
        solver = Solver(engine=engine, threads=1, settings=VARIANTS.get(variant, ()))
        rows = bench.solve_in_pairs(solver, datasets.files_of(selection), limit)
        counts = [sum(map(test, rows)) for test in (is_proven, matches_best_known)]
        seconds = sum(row["solve_seconds"] for row in rows)
        nodes = sum(row["stats"].get("nodes", 0) for row in rows)
        files = f"{selection} ({len(rows)})"
        table.append([variant, files, f"{limit:g} s", *counts, f"{seconds:.1f}", f"{nodes:,.0f}"])
    return table


def closers_table(bench: Bench) -> Table:
    headings = ["Proven", "Quick bound", "Propagation", "The paper's LP"]
    table: Table = [["Settings", "Files", *headings]]
    jobs = [("Default", name) for name in ("j30", "j60", "j120")] + [("`preset=published`", "j30")]
    for variant, selection in jobs:
        settings = VARIANTS.get(variant, ())
        solver = Solver(engine="branch-price", threads=1, settings=settings, counted=True)
        cells = closers(bench.solve_in_pairs(solver, datasets.files_of(selection), 1))
        table.append([variant, selection, *(cells[heading] for heading in headings)])
    return table


def measure(bench: Bench) -> Tables:
    bounding = [("Default", name, 10.0) for name in "j30:all j10mm:all j20mm time-varying".split()]
    pricing = [("Default", name, 1.0) for name in ("j60", "j90", "j120", "j30")]
    pricing += [(variant, "j30", 1) for variant in VARIANTS]
    return {
        "branch-bound": table_of(bench, "branch-bound", [*bounding, ("Default", "j60", 1)]),
        "branch-price": table_of(bench, "branch-price", [("Default", "j30:all", 2), *pricing]),
        "branch-price-closers": closers_table(bench),
    }
