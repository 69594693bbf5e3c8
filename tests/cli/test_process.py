"""Signals, terminals, pipes and full disks."""

import json
import os
import pty
import resource
import signal

import pytest


def read_until(terminal, wanted):
    seen = b""
    while not wanted(seen):
        seen += os.read(terminal, 4096)
    return seen.decode()


@pytest.mark.parametrize(
    "stop", [signal.SIGINT, pytest.param(signal.SIGTERM, marks=pytest.mark.posix)]
)
def test_a_signal_leaves_the_best_schedule_written(crewline, hard, tmp_path, stop):
    terminal, screen = pty.openpty()
    with crewline.start("solve", hard, "--time-limit", 600, "-o", "out.json", stderr=screen) as run:
        os.close(screen)
        progress = read_until(terminal, lambda seen: b"%" in seen)
        run.send_signal(stop)
        run.send_signal(stop)
        assert run.wait(timeout=60) == 0
    os.close(terminal)
    assert "best" in progress and "bound" in progress and "gap" in progress
    assert json.loads((tmp_path / "out.json").read_text())["status"] == "feasible"
    crewline("check", hard, "out.json")


@pytest.mark.posix
def test_a_signal_leaves_the_curve_so_far_written(crewline, hard, tmp_path):
    terminal, screen = pty.openpty()
    flags = ["--time-limit", 600, "-o", "out.json"]
    with crewline.start("tradeoff", hard, *flags, stderr=screen) as run:
        os.close(screen)
        read_until(terminal, lambda seen: seen.count(b" s") >= 8)
        run.terminate()
        assert run.wait(timeout=60) == 0
    os.close(terminal)
    curve = json.loads((tmp_path / "out.json").read_text())
    assert curve["status"] == "feasible" and curve["points"]


@pytest.mark.posix
def test_a_signal_ends_a_bench_and_says_so(crewline, hard, pair):
    with crewline.start("bench", hard, pair, "--time-limit", 600, "--csv") as run:
        run.stdout.readline()
        run.terminate()
        rows, warnings = run.communicate(timeout=60)
    assert "pair.json" not in rows and "stopped during file 1 of 2" in warnings


def test_progress_stays_out_of_logs(crewline, hard):
    assert crewline("solve", hard, "--time-limit", 0.3).stderr == ""


@pytest.mark.parametrize("command", ["solve", "tradeoff"])
@pytest.mark.parametrize("path", ["missing/out.json", "out.xer", "folder.json"])
def test_an_unwritable_output_is_reported_before_the_search(crewline, hard, command, path):
    (crewline.folder / "folder.json").mkdir()
    run = crewline(command, hard, "--time-limit", 600, "-o", path, status=2)
    assert path in run.stderr and run.stdout == ""


@pytest.mark.posix
def test_a_full_disk_leaves_the_earlier_file_whole(crewline, boiler, tmp_path):
    def allow_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    (tmp_path / "out.html").write_text("earlier")
    outputs = ["-o", "out.html", "-o", "out.json"]
    run = crewline("solve", boiler, *outputs, status=2, preexec_fn=allow_small_files)
    assert "out.html: cannot write" in run.stderr
    assert (tmp_path / "out.html").read_text() == "earlier"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.html", "out.json"]


@pytest.mark.parametrize(
    "words",
    [
        "solve pair.json",
        "solve pair.json --json",
        "check pair.json",
        "tradeoff pair.json",
        "generate rcpsp",
        "bench pair.json",
        "--help",
    ],
)
def test_a_full_standard_output_is_an_error(crewline, pair, words):
    with open("/dev/full", "w") as full:
        run = crewline(*words.split(), status=2, stdout=full)
    assert "standard output: cannot write: No space left" in run.stderr


@pytest.mark.parametrize("words", ["convert pair.json", "solve pair.json -o", "template"])
@pytest.mark.posix
def test_a_cut_off_workbook_leaves_the_earlier_one_whole(crewline, pair, tmp_path, words):
    def allow_tiny_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    (tmp_path / "out.xlsx").write_text("earlier")
    run = crewline(*words.split(), "out.xlsx", status=2, preexec_fn=allow_tiny_files)
    assert "out.xlsx: cannot write" in run.stderr
    assert (tmp_path / "out.xlsx").read_text() == "earlier"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.xlsx", "pair.json"]


def test_only_named_files_are_written(crewline, root, tmp_path):
    original = (root / "examples/shutdown.xer").read_bytes()
    (tmp_path / "plan.xer").write_bytes(original)
    for command in ["solve", "check", "bench", "tradeoff --to 300"]:
        with crewline.start(*command.split(), "plan.xer") as run:
            assert "error" not in run.communicate()[1]
    crewline("solve", "plan.xer", "-o", "levelled.xer")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["levelled.xer", "plan.xer"]
    assert (tmp_path / "plan.xer").read_bytes() == original
    crewline("solve", "plan.xer", "-o", "plan.xer")
    assert (tmp_path / "plan.xer").read_bytes() != original


def test_a_closed_pipe_is_an_error_that_loses_no_file(crewline, pair, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    run = crewline("solve", pair, "-o", "out.json", status=2, stdout=writing)
    os.close(writing)
    assert "standard output: cannot write" in run.stderr
    assert json.loads((tmp_path / "out.json").read_text())["objective"] == 7


def test_names_cannot_steer_the_terminal(crewline, pair):
    pair.write_text(pair.read_text().replace('"a"', '"a\\u001b[2J\\u009b2J£"'))
    assert "a [2J 2J£" in crewline("solve", pair).stdout
