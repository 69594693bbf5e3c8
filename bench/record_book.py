"""The schedules that beat the public tables, kept as result files under records/."""

import csv
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import datasets

FOLDER = datasets.ROOT / "records"
# The best values of the other sets are not published ones.
PUBLISHED = (
    "j60 j90 j120 j30mm rg300 mmlib50 mmlib100 mmlib-plus mplib cv racp max-j30 max-ubo100".split()
)


@dataclass(frozen=True)
class Entry:
    table: str
    lower: int
    upper: int


@cache
def entries() -> dict[str, Entry]:
    """By file, its line in the newest table that has one."""
    found = {}
    for table in ("bounds.csv", "open-records.csv"):
        with (datasets.DATA / table).open(newline="") as lines:
            for row in csv.DictReader(lines):
                if row["file"].partition("/")[0] in PUBLISHED and row["upper"].isdigit():
                    found[row["file"]] = Entry(table, int(row["lower"] or 0), int(row["upper"]))
    return found


def kept() -> dict[str, int]:
    """By file, the objective of its kept schedule."""
    return {
        datasets.key_of(path.with_suffix("")): json.loads(path.read_text())["objective"]
        for path in sorted(
            FOLDER.glob("*/*.json"), key=lambda p: (p.parent, datasets.numbers_in(p))
        )
    }


def keep(file: Path, text: bytes) -> None:
    """Keeps a checked result if it beats both the table and the one kept before."""
    key = datasets.key_of(file)
    objective = json.loads(text).get("objective")
    if objective is None or key not in entries():
        return
    if objective < min(entries()[key].upper, kept().get(key, entries()[key].upper)):
        path = FOLDER / f"{key}.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text)
