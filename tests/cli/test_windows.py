"""What only the Windows program does. scripts/test-windows runs these under Wine."""

import json
import os
import pty
import re
import shutil
import subprocess
import time
import urllib.request
from pathlib import Path

import pytest


def test_the_archive_is_complete(crewline):
    folder = Path(os.environ["CREWLINE_EXE"]).parent
    examples = list((folder / "examples").iterdir())
    assert {path.suffix for path in examples} >= {".json", ".csv", ".xer"}
    for example in examples:
        assert crewline.json("solve", example, "--time-limit", 5)["tasks"]
    packages = re.findall(r"^  (\S+)=\d", (folder / "licences/README.txt").read_text(), re.M)
    assert {"clp", "uchardet", "cpp-httplib", "mingw-w64"} <= set(packages)
    for package in packages:
        assert "copyright" in (folder / "licences" / package / "copyright.txt").read_text().lower()


def test_the_program_needs_only_the_libraries_of_windows():
    listing = ["x86_64-w64-mingw32-objdump", "-p", os.environ["CREWLINE_EXE"]]
    needed = re.findall(r"dll name: (.*)\.dll", subprocess.check_output(listing).decode().lower())
    assert "kernel32" in needed
    assert set(needed) <= {"advapi32", "kernel32", "msvcrt", "ole32", "shell32", "ws2_32"}


def test_backslashes_separate_folders(crewline, pair, tmp_path):
    folder = tmp_path / "v1.2 Котёл"
    folder.mkdir()
    shutil.copy(pair, folder / "溶接.json")
    crewline("solve", r"v1.2 Котёл\溶接.json", "-o", r"v1.2 Котёл\out.html")
    assert re.search("<title>溶接", (folder / "out.html").read_text())
    assert "without an extension" in crewline("solve", r"v1.2 Котёл\plan", status=2).stderr

    (folder / "out.html").unlink()
    (tmp_path / "Grenzen ü.csv").write_text("v1.2 Котёл/溶接.json,7,7\n")
    assert "reached on 1 of 1" in crewline("bench", folder, "--bounds", "Grenzen ü.csv").stdout


def test_an_open_workbook_is_reported_before_the_search(crewline, hard, pair, tmp_path):
    # Like Excel, cmd lets others only read a file that it is writing.
    holding = ["wine", "cmd", "/c", "pause >>out.xlsx"]
    workbook = tmp_path / "out.xlsx"
    workbook.touch()
    with subprocess.Popen(holding, cwd=tmp_path, stdin=subprocess.PIPE) as holder:
        while holder.poll() is None and workbook.stat().st_size == 0:
            time.sleep(0.05)
        run = crewline("solve", hard, "--time-limit", 60, "-o", "out.xlsx", status=2)
    assert run.stdout == ""
    assert "out.xlsx: cannot write: it is open in another program" in run.stderr
    crewline("solve", pair, "-o", "out.xlsx")


def test_redirected_output_has_the_bytes_of_a_file(crewline, tmp_path):
    with open(tmp_path / "printed.json", "wb") as printed:
        crewline("generate", "rcpsp", stdout=printed)
    crewline("generate", "rcpsp", "-o", "written.json")
    assert (tmp_path / "printed.json").read_bytes() == (tmp_path / "written.json").read_bytes()
    assert json.loads((tmp_path / "printed.json").read_text())["tasks"]


@pytest.mark.parametrize("dropped", [False, True])
def test_a_start_from_the_desktop_opens_the_app(crewline, boiler, tmp_path, dropped):
    # Wine hands addresses to xdg-open, and gives a program on a terminal a console of its own.
    browser = tmp_path / "xdg-open"
    browser.write_text('#!/bin/sh\ncd "${0%/*}" && echo "$1" >new && mv new opened\n')
    browser.chmod(0o755)
    keyboard, console = pty.openpty()
    words = ["Z:" + str(boiler).replace("/", "\\")] if dropped else []
    path = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    with crewline.start(*words, stdin=console, stdout=console, env=path) as process:
        try:
            give_up = time.monotonic() + 60
            while time.monotonic() < give_up and not (tmp_path / "opened").exists():
                time.sleep(0.05)
            address = (tmp_path / "opened").read_text().strip()
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert (b"boiler.json" in direct.open(address + "plan").read()) == dropped
            direct.open(address + "quit", b"").close()
            assert process.wait(timeout=60) == 0
        finally:
            process.kill()
            os.close(console)
            os.close(keyboard)
