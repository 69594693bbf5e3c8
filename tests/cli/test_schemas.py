import copy
import json
import re

import pytest

jsonschema = pytest.importorskip("jsonschema")
referencing = pytest.importorskip("referencing")


@pytest.fixture(scope="module")
def faults(pytestconfig):
    folder = pytestconfig.rootpath / "schemas"
    schemas = {path.name: json.loads(path.read_text()) for path in folder.iterdir()}
    registry = referencing.Registry().with_contents(schemas.items())
    for schema in schemas.values():
        jsonschema.Draft202012Validator.check_schema(schema)

    def faults_of(kind, data):
        schema = schemas[f"{kind}.schema.json"]
        validator = jsonschema.Draft202012Validator(schema, registry=registry)
        return [fault.message for fault in validator.iter_errors(data)]

    return faults_of


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("project", "project-1.json"),
        ("result", "result-1.json"),
        ("result", "result-1-infeasible.json"),
        ("tradeoff", "curve-1.json"),
    ],
)
def test_the_fixtures_fit_and_a_stray_key_does_not(faults, fixtures, kind, name):
    data = json.loads((fixtures / name).read_text())
    assert faults(kind, data) == []
    assert faults(kind, data | {"stray": 1}) != []


def test_what_the_program_writes_fits(crewline, faults, boiler, pair):
    assert faults("project", json.loads(boiler.read_text())) == []
    assert faults("project", json.loads(crewline("generate", "turnaround").stdout)) == []
    assert faults("result", crewline.json("solve", boiler)) == []
    assert faults("result", crewline.json("solve", pair, "--horizon", 5, status=3)) == []
    assert faults("tradeoff", crewline.json("tradeoff", pair, "--downtime-cost", 2)) == []
    assert faults("bottlenecks", crewline.json("bottlenecks", boiler, "--time-limit", 2)) == []


def places(value, path=()):
    """The path to every value within this one."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key)
            yield from places(item, (*path, key))


def with_one_value_changed(data):
    for *path, last in places(data):
        # The dates beside a result's periods are for people, and are not read.
        if last == "finish_date" or (last == "start_date" and path):
            continue
        for value in [None, -1, 1_000_000_001, "", []]:
            owner = changed = copy.deepcopy(data)
            for key in path:
                owner = owner[key]
            owner[last] = value
            yield (*path, last, value), changed


# What a schema cannot say.
BEYOND_SCHEMAS = (
    "unknown (task|resource|calendar|group|parent)|ends before it begins|needs a horizon"
    "|first step|must ascend"
)


@pytest.mark.parametrize("kind", ["project", "result"])
def test_the_reader_accepts_what_the_schema_does(crewline, faults, fixtures, tmp_path, kind):
    files = ["changed.json"] if kind == "project" else [fixtures / "project-1.json", "changed.json"]
    disagreements = []
    for change, data in with_one_value_changed(
        json.loads((fixtures / f"{kind}-1.json").read_text())
    ):
        (tmp_path / "changed.json").write_text(json.dumps(data))
        with crewline.start("check", *files) as run:
            error = run.communicate()[1]
        refused = run.returncode == 2
        if refused != bool(faults(kind, data)) and not re.search(BEYOND_SCHEMAS, error):
            disagreements.append((change, error))
    assert disagreements == []
