"""The public benchmark sets, their samples and their known bounds."""

import csv
import gzip
import importlib.util
import re
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"
SAMPLED = "j30 j60 j90 j120 j10mm j20mm j30mm mmlib50 turnaround".split()

Project = dict[str, Any]


@cache
def referee() -> ModuleType:
    """The checker that shares no code with the product."""
    spec = importlib.util.spec_from_file_location("referee", SHARED / "tools" / "referee.py")
    if spec is None or spec.loader is None:
        raise FileNotFoundError(f"no referee under {SHARED}")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def load(path: Path) -> Project:
    packed = path.suffix == ".gz"
    data = gzip.decompress(path.read_bytes()) if packed else path.read_bytes()
    extension = Path(path.stem).suffix if packed else path.suffix
    project: Project = referee().READERS[extension.lower()](data.decode())
    return project


def numbers_in(path: Path) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d+", path.name)]


def sample_of(name: str, files: list[Path]) -> list[Path]:
    if name in ("max-j30", "max-ubo100"):
        return [file for file in files if numbers_in(file)[-1] % 5 == 0]
    if name == "rg300":
        return files[::4]
    if name not in SAMPLED:
        return files
    endings = (1, 2) if name == "turnaround" else (1,)
    return [file for file in files if numbers_in(file)[-1] in endings]


def files_of(selection: str) -> list[Path]:
    """`j60` is the set's sample, `j60:all` the whole set, `j60:3` its files that end in _3.

    After any of them, `/4` keeps every fourth file.
    """
    whole, _, stride = selection.partition("/")
    if stride:
        return files_of(whole)[:: int(stride)]
    name, _, part = selection.partition(":")
    files = sorted((DATA / name).iterdir(), key=lambda file: (numbers_in(file), file.name))
    if part == "all":
        return files
    if part:
        return [file for file in files if numbers_in(file)[-1] == int(part)]
    return sample_of(name, files)


def key_of(path: Path) -> str:
    return f"{path.parent.name}/{path.name}"


@cache
def known_bounds() -> dict[str, tuple[str, str]]:
    with (DATA / "bounds.csv").open(newline="") as table:
        return {row["file"]: (row["lower"], row["upper"]) for row in csv.DictReader(table)}
