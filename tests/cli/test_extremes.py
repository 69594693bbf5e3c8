"""The smallest projects, the largest values and awkward names, in every command and format."""

import csv
import json
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

LIMIT = 1_000_000_000
CURVE_FORMATS = ["json", "csv", "tsv", "xlsx", "html", "svg"]
RESULT_FORMATS = [*CURVE_FORMATS, "xml"]


def task(id, duration, demands=None, **more):
    return {"id": id, "modes": [{"duration": duration, "demands": demands or {}}], **more}


def outputs(formats):
    return [word for end in formats for word in ("-o", f"out.{end}")]


@pytest.fixture
def saved(tmp_path):
    def save(project):
        (tmp_path / "p.json").write_text(json.dumps(project))
        return "p.json"

    return save


CREW = [{"id": "crew", "capacity": 2}]
SMALLEST = {
    "empty": ({"tasks": []}, 0, 0),
    "empty with dates": ({"start_date": "2027-03-01", "resources": CREW, "tasks": []}, 0, 0),
    "one task": ({"resources": CREW, "tasks": [task("a", 3, {"crew": 2})]}, 3, 2),
    "zero durations": (
        {
            "resources": CREW,
            "tasks": [task("a", 0, {"crew": 3}), task("b", 0)],
            "links": [{"from": "a", "to": "b"}],
        },
        0,
        0,
    ),
}


@pytest.mark.parametrize("name", SMALLEST)
def test_the_smallest_projects_just_work(crewline, saved, name):
    project, makespan, cost = SMALLEST[name]
    path = saved(project)
    crewline("check", path)
    assert crewline.json("solve", path, *outputs(RESULT_FORMATS))["objective"] == makespan
    crewline("check", path, "out.json")
    assert "1 optimal" in crewline("bench", path).stdout
    for engine in ["heuristic", "branch-price", "branch-bound"]:
        assert crewline.json("solve", path, "--engine", engine)["objective"] == makespan
    for engine in ["auto", "heuristic", "branch-price-cut"]:
        flags = ["--engine", engine, "--objective", "resource_cost", "--horizon", 9]
        assert crewline.json("solve", path, *flags)["objective"] == cost
    (point,) = crewline.json("tradeoff", path, *outputs(CURVE_FORMATS))["points"]
    assert (point["horizon"], point["result"]["objective"]) == (makespan, cost)
    for end in ["json", "csv", "xlsx", "xml", "sm", "mm", "rcp", "sch"]:
        crewline("convert", path, f"copy.{end}")
        assert crewline.json("solve", f"copy.{end}")["status"] == "optimal"
    for end in ["lp", "mps"]:
        crewline("convert", path, f"copy.{end}")


@pytest.mark.parametrize(
    "timeline",
    [{}, {"start_date": "9999-12-31", "period_seconds": 31_622_400}, {"start_date": "0001-01-01"}],
)
def test_values_at_the_limits_do_not_overflow(crewline, saved, tmp_path, timeline):
    half = LIMIT // 2
    path = saved(
        timeline
        | {
            "resources": [{"id": "crew", "capacity": LIMIT, "cost": 1_000_000}],
            "tasks": [task(id, half, {"crew": half}, stored=[-LIMIT, LIMIT]) for id in "ab"],
            "links": [{"from": "a", "to": "b", "type": "SS", "lag": -LIMIT, "max_lag": LIMIT}],
        }
    )
    flags = ["--objective", "resource_cost", "--horizon", LIMIT - 1]
    summary = crewline("solve", path, *flags, *outputs(CURVE_FORMATS)).stdout
    assert f"Resource cost  {10**15}\n" in summary
    assert f"The crews cost {10**15:,}" in (tmp_path / "out.html").read_text()
    crewline("check", path, "out.json", *flags)

    curve = crewline.json("tradeoff", path, "--downtime-cost", 10**15, *outputs(CURVE_FORMATS))
    points = [(point["horizon"], point["result"]["objective"]) for point in curve["points"]]
    assert (points, curve["cheapest"]) == ([(half, 10**15), (LIMIT, 10**15 // 2)], 0)
    chart = (tmp_path / "out.svg").read_text()
    assert "nan" not in chart and "inf" not in chart

    squeezed = [*flags, "--capacity", f"crew={LIMIT - 1}"]
    rules = crewline.json("solve", path, *squeezed, status=3)["conflict"]["rules"]
    assert {rule["kind"] for rule in rules} == {"capacity", "horizon", "task"}
    assert f"at worst {LIMIT} needed" in crewline("check", path, *squeezed, status=1).stdout


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.names = set()
        self.feed(page)

    def handle_starttag(self, name, attributes):
        self.names.add(name)


@pytest.mark.parametrize(
    ("command", "flags", "status"),
    [("solve", [], 0), ("solve", ["--horizon", 1], 3), ("tradeoff", [], 0)],
)
def test_users_text_stays_text(crewline, saved, tmp_path, command, flags, status):
    name = '=1+1</script><blink>&"{0}'
    path = saved(
        {
            "name": name,
            "resources": [{"id": name, "capacity": 1}],
            "groups": [{"id": name}],
            "tasks": [task(name, 2, {name: 1}, name=name, group=name)],
        }
    )
    formats = RESULT_FORMATS if command == "solve" else CURVE_FORMATS
    assert name in crewline(command, path, *flags, *outputs(formats), status=status).stdout
    assert "blink" not in Tags((tmp_path / "out.html").read_text()).names
    assert name in "".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    if status != 0:
        return
    with open(tmp_path / "out.csv", encoding="utf-8-sig") as table:
        cells = [cell for row in csv.reader(table) for cell in row if name in cell]
    assert cells and not any(cell.startswith("=") for cell in cells)
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        parts = [ElementTree.fromstring(book.read(part)) for part in book.namelist()]
    assert any(name in text for part in parts for text in part.itertext())
    assert not any(part.findall(".//{*}f") for part in parts)
    if command == "solve":
        assert name in ElementTree.parse(tmp_path / "out.xml").getroot().itertext()
