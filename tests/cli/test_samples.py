"""The manual's samples and links, and the shared library that its C++ samples use."""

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


@pytest.mark.parametrize(
    "page", "command-line benchmark-formats generate replanning report tradeoff what-if".split()
)
def test_commands_run(crewline, root, tmp_path, page):
    shutil.copytree(root / "examples", tmp_path / "examples")
    path = f"{Path(crewline.path).parent}{os.pathsep}{os.environ['PATH']}"
    for block in blocks(root / f"docs/{page}.md", "sh"):
        subprocess.run(["sh", "-ec", block], cwd=tmp_path, env={"PATH": path}, check=True)


def test_the_readmes_commands_run(crewline, root, tmp_path):
    shutil.copytree(root / "examples", tmp_path / "examples")
    lines = re.findall(r"^build/crewline ([^#\n]*)", (root / "README.md").read_text(), re.MULTILINE)
    assert lines
    for line in lines:
        crewline(*line.split())


def test_the_manuals_links_lead_somewhere(root):
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]

    pages = [root / "README.md", *(root / "docs").glob("*.md")]
    for page in pages:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page, file)
    readme = pages[0].read_text()
    assert [page.name for page in pages[1:] if f"(docs/{page.name}" not in readme] == []


@pytest.fixture
def library(crewline):
    folder = Path(crewline.path).with_name("lib")
    if not (folder / "libcrewline.so").exists():
        pytest.skip("the shared library is not built")
    return folder


def test_the_library_exports_what_the_headers_declare(root, library):
    headers = "".join(path.read_text() for path in (root / "include/crewline").iterdir())
    declared = set(re.findall(r"^(?!inline|constexpr)\w[^(=;\n]* (\w+)\(", headers, re.MULTILINE))
    symbols = subprocess.check_output(
        ["nm", "-DCj", "--defined-only", library / "libcrewline.so"], text=True
    )
    functions = [line for line in symbols.splitlines() if not line.endswith("Error")]
    assert {re.split(r"[\[(]", line)[0] for line in functions} == {
        f"crewline::{name}" for name in declared
    }


def test_the_sample_result_solves_the_sample_project(crewline, root, tmp_path):
    for name in ["project", "result"]:
        sample = blocks(root / f"docs/{name}-format.md", "json")[0]
        (tmp_path / f"{name}.json").write_text(sample)
    verdict = crewline("check", "project.json", "result.json").stdout
    assert f"its makespan is {crewline.json('solve', 'project.json')['objective']}." in verdict


def test_cpp_samples_compile_and_run(root, library, tmp_path):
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
