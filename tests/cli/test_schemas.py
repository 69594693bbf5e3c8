import json

import pytest

jsonschema = pytest.importorskip("jsonschema")
referencing = pytest.importorskip("referencing")


@pytest.fixture
def faults(root):
    schemas = {path.name: json.loads(path.read_text()) for path in (root / "schemas").iterdir()}
    registry = referencing.Registry().with_contents(schemas.items())

    def faults_of(kind, data):
        schema = schemas[f"{kind}.schema.json"]
        jsonschema.Draft202012Validator.check_schema(schema)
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
