"""The manual's `sh` samples that use the command line, and its JSON samples."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    assert found
    return found


@pytest.mark.parametrize("page", ["command-line.md", "benchmark-formats.md"])
def test_commands_run(crewline, root, tmp_path, page):
    shutil.copytree(root / "examples", tmp_path / "examples")
    path = f"{Path(crewline.path).parent}{os.pathsep}{os.environ['PATH']}"
    for block in blocks(root / "docs" / page, "sh"):
        subprocess.run(["sh", "-ec", block], cwd=tmp_path, env={"PATH": path}, check=True)


def test_the_sample_result_solves_the_sample_project(crewline, root, tmp_path):
    for name in ["project", "result"]:
        sample = blocks(root / f"docs/{name}-format.md", "json")[0]
        (tmp_path / f"{name}.json").write_text(sample)
    verdict = crewline("check", "project.json", "result.json").stdout
    assert f"its makespan is {crewline.json('solve', 'project.json')['objective']}." in verdict


def test_cpp_samples_compile_and_run(crewline, root, tmp_path):
    library = Path(crewline.path).with_name("lib")
    if not (library / "libcrewline.so").exists():
        pytest.skip("the shared library is not built")
    shutil.copytree(root / "examples", tmp_path / "examples")
    link = [f"-L{library}", f"-Wl,-rpath,{library}", "-lcrewline"]
    for source in [
        *blocks(root / "docs/cpp.md", "cpp"),
        (root / "examples/cpp/overhaul.cpp").read_text(),
    ]:
        (tmp_path / "sample.cpp").write_text(source)
        build = ["c++", "-std=c++20", f"-I{root}/include", "sample.cpp", "-o", "sample", *link]
        subprocess.run(build, cwd=tmp_path, check=True)
        assert "optimal" in subprocess.check_output("./sample", cwd=tmp_path, text=True)
