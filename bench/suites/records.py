"""Longer runs on the files that the public tables leave open."""

from pathlib import Path

import datasets
import record_book
from runs import Bench, Solver
from tables import Table, Tables

from suites import proofs

PROOF_LIMIT = 20.0


def open_files(least_gap: int, most_gap: int) -> list[Path]:
    return [
        datasets.DATA / key
        for key, entry in record_book.entries().items()
        if entry.table == "open-records.csv" and least_gap <= entry.upper - entry.lower <= most_gap
    ]


def has_checked_record(bench: Bench, file: Path) -> bool:
    if any(len(task["modes"]) > 1 for task in datasets.load(file)["tasks"]):
        return False
    bound: int = proofs.prove(bench, file, min(PROOF_LIMIT, bench.cap))["bound"]
    return bound > record_book.entries()[datasets.key_of(file)].lower


def line_of(bench: Bench, name: str, files: list[Path], limit: float) -> list[object]:
    above, higher = [], []
    for file in files:
        row = bench.solve(Solver(), file, limit)
        entry = record_book.entries()[row["file"]]
        above.append(row["objective"] - entry.upper)
        if row["bound"] > entry.lower:
            higher.append(file)
    checked = [file.stem for file in higher if has_checked_record(bench, file)]
    counts = [sum(by < 0 for by in above), above.count(0), sum(by > 0 for by in above)]
    return [f"{name} ({len(files)})", f"{limit:g} s", *counts, len(higher), ", ".join(checked) or 0]


def kept_table() -> Table:
    groups: dict[tuple[str, str], list[str]] = {}
    for key, objective in record_book.kept().items():
        entry, file = record_book.entries()[key], Path(key)
        name = Path(file.name.removesuffix(".gz")).stem
        cells = groups.setdefault((f"`{entry.table}`", file.parent.name), [])
        cells.append(f"{name}: {objective} ({entry.upper})")
    lines = [[*group, "; ".join(cells)] for group, cells in groups.items()]
    return [["Table", "Set", "File: Crewline (the table)"], *lines]


def measure(bench: Bench) -> Tables:
    proofs.install_checker()
    # The first three make an hour.
    groups = [
        ("mplib", datasets.files_of("mplib"), 90),
        ("mmlib-plus", datasets.files_of("mmlib-plus"), 65),
        ("PSPLIB, gaps of 1 and 2", open_files(1, 2), 28),
        ("PSPLIB, gaps of 10 and more", open_files(10, 1000), 10),
    ]
    headings = ["Files", "Limit", "Better schedule", "Equal", "Worse"]
    runs: Table = [[*headings, "Higher bound, unchecked", "Higher bound, checked"]]
    runs += [line_of(bench, *group) for group in groups]
    return {"record-runs": runs, "records": kept_table()}
