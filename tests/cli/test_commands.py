import csv
import json
import re

import pytest


def test_solve_prints_a_summary_and_writes_every_output(crewline, boiler, tmp_path):
    names = [f"out.{end}" for end in ("json", "csv", "xlsx", "html", "svg", "xml")]
    run = crewline("solve", boiler, *[word for name in names for word in ("-o", name)])
    assert re.search(r"Status +optimal", run.stdout)
    assert re.search(r"cool +Cool down and drain +2027-03-01 00:00", run.stdout)
    assert re.search(r"Crane +1 +1", run.stdout)
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(names)
    assert "is valid" in crewline("check", boiler, "out.json").stdout


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("small.sm", 7),
        ("small.mm", 5),
        ("small.rcp.gz", 7),
        ("small.sch", 7),
        ("project-1.json", 1201),
    ],
)
def test_json_is_all_that_is_printed(crewline, fixtures, name, optimum):
    result = crewline.json("solve", fixtures / name)
    assert (result["status"], result["objective"], result["bound"]) == ("optimal", optimum, optimum)


def test_flags_change_the_project(crewline, pair):
    def objective(*flags):
        return crewline.json("solve", *flags, pair)["objective"]

    assert objective() == 7
    assert objective("--capacity", "crew=4") == 4
    assert objective("--ignore-capacities") == 4
    assert objective("--objective", "resource_cost", "--horizon", 7, "--cost", "crew=5") == 10


def test_an_infeasible_project_shows_its_conflict(crewline, pair, tmp_path):
    run = crewline("solve", pair, "--horizon", 6, "-o", "out.json", "-o", "out.xml", status=3)
    assert "cannot all hold" in run.stdout and "crew" in run.stdout
    result = json.loads((tmp_path / "out.json").read_text())
    assert (result["objective"], result["tasks"]) == (None, [])
    assert {rule["kind"] for rule in result["conflict"]["rules"]} >= {"capacity", "horizon"}


def test_no_schedule_within_the_limit(crewline, hard):
    horizon = crewline.json("solve", hard, "--work-limit", 0.02, "--threads", 1)["bound"]
    flags = ["--horizon", horizon, "--work-limit", 0.001, "--threads", 1]
    assert crewline.json("solve", hard, *flags, status=4)["status"] == "unknown"


def test_a_work_limit_repeats_exactly(crewline, hard):
    flags = ["--threads", 1, "--seed", 7, "--work-limit", 0.05]
    first, second = (crewline.json("solve", hard, *flags) for _ in range(2))
    assert first["status"] == "feasible" and first["tasks"] == second["tasks"]


def test_replanning_keeps_pinned_tasks(crewline, pair, tmp_path):
    earlier = [{"id": "a", "start": 2, "finish": 5}, {"id": "b", "start": 9, "finish": 13}]
    (tmp_path / "old.json").write_text(json.dumps({"tasks": earlier}))

    def starts(*flags):
        result = crewline.json("solve", pair, "--start-from", "old.json", *flags)
        return [task["start"] for task in result["tasks"]]

    assert starts("--pin", "a") == [2, 5]
    assert starts("--pin-before", 6) == [2, 6]
    assert min(starts()) == 0
    curve = crewline.json("tradeoff", pair, "--start-from", "old.json", "--pin", "a")
    assert curve["points"][0]["horizon"] == 9


def test_check_names_the_broken_rule(crewline, pair, tmp_path):
    result = crewline.json("solve", pair)
    for task in result["tasks"]:
        task.update(start=0, finish=task["finish"] - task["start"])
    (tmp_path / "bad.json").write_text(json.dumps(result))
    assert '"crew"' in crewline("check", pair, "bad.json", status=1).stdout


def test_check_takes_a_result_that_claims_nothing(crewline, pair, tmp_path):
    tasks = [{"id": "a", "start": 0, "finish": 3}, {"id": "b", "start": 3, "finish": 7}]
    (tmp_path / "other.json").write_text(json.dumps({"tasks": tasks}))
    assert "The schedule is valid." in crewline("check", pair, "other.json").stdout


def test_check_lists_every_fault(crewline, hard, tmp_path):
    (tmp_path / "one.json").write_text('{"tasks": [{"id": "0", "start": 0, "finish": 5}]}')
    assert crewline("check", hard, "one.json", status=1).stdout.count("is not scheduled") == 149


def test_what_has_no_effect_gets_a_warning(crewline, pair):
    flags = ["--start", "2027-03-01", "--date-order", "dmy"]
    assert "ignored: the date order, the start date" in crewline("check", pair, *flags).stderr
    nights = {"id": "nights", "period": 24, "shifts": [[22, 30]]}
    pair.write_text(json.dumps(json.loads(pair.read_text()) | {"calendars": [nights]}))
    assert "[22, 30] outside its period" in crewline("check", pair).stderr


def test_check_judges_stored_dates(crewline, pair):
    assert "The project is valid" in crewline("check", pair).stdout
    project = json.loads(pair.read_text())
    for task in project["tasks"]:
        task["stored"] = [0, task["modes"][0]["duration"]]
    pair.write_text(json.dumps(project))
    assert "stored dates fail" in crewline("check", pair, status=1).stdout


@pytest.mark.parametrize("name", ["p.json", "p.sm", "p.mm", "p.rcp", "p.sch"])
def test_a_converted_project_solves_the_same(crewline, pair, name):
    crewline("convert", pair, name)
    assert crewline.json("solve", name)["objective"] == 7


def test_tradeoff_names_the_cheapest_horizon(crewline, pair):
    flags = ["--ignore-capacities", "--cost", "crew=5", "--downtime-cost", 1]
    curve = crewline.json("tradeoff", pair, *flags)
    points = [(point["horizon"], point["total_cost"]) for point in curve["points"]]
    assert (points, curve["cheapest"]) == ([(4, 24), (7, 17)], 1)
    assert "The cheapest horizon is 7." in crewline("tradeoff", pair, *flags).stdout


def test_fractional_crews_do_not_dwarf_the_downtime_cost(crewline, pair):
    project = json.loads(pair.read_text().replace('"crew": 2', '"crew": 200'))
    project["resources"] = [{"id": "crew", "scale": 100}]
    pair.write_text(json.dumps(project))
    curve = crewline.json("tradeoff", pair, "--downtime-cost", 1)
    assert [point["total_cost"] for point in curve["points"]] == [800, 900]
    assert curve["cheapest"] == 0
    assert re.search(
        r"4 +6 +4 +4 +8 +optimal", crewline("tradeoff", pair, "--downtime-cost", 1).stdout
    )


def test_people_see_the_cost_of_fractional_crews_in_whole_units(crewline, pair):
    project = json.loads(pair.read_text().replace('"crew": 2', '"crew": 150'))
    project |= {"objective": "resource_cost", "horizon": 7}
    project["resources"] = [{"id": "crew", "scale": 100, "cost": 3}]
    pair.write_text(json.dumps(project))
    summary = crewline("solve", pair, "-o", "out.json").stdout
    assert re.search(r"Resource cost +4.5\n.*\nLower bound +4.5\n", summary)
    assert re.search(r"crew +1.5 +4.5\n", summary)
    assert "its resource cost is 4.5." in crewline("check", pair, "out.json").stdout
    assert crewline.json("solve", pair)["objective"] == 450
    project["resources"].append({"id": "crane"})
    pair.write_text(json.dumps(project))
    assert 'one unit of "crew" counts 100 times' in crewline("solve", pair).stdout


@pytest.mark.parametrize("kind", ["turnaround", "plant", "rcpsp", "site"])
def test_one_seed_gives_one_project(crewline, tmp_path, kind):
    crewline("generate", kind, "--seed", 3, "-o", "p.json")
    assert crewline("generate", kind, "--seed", 3).stdout == (tmp_path / "p.json").read_text()
    assert crewline("generate", kind, "--seed", 4).stdout != (tmp_path / "p.json").read_text()


def test_the_template_solves_and_is_not_replaced_unasked(crewline):
    crewline("template")
    assert crewline.json("solve", "project.xlsx")["tasks"]
    assert "exists" in crewline("template", status=2).stderr
    crewline("template", "project.xlsx")
    crewline("template", "-o", "project.xlsx")


def test_bench_compares_with_known_bounds(crewline, fixtures, tmp_path):
    bounds = tmp_path / "bounds.csv"
    files = [fixtures / "small.sm", fixtures / "small.mm"]
    bounds.write_text("file,lower,upper\nfixtures/small.sm,7,7\nother/small.mm,1,1\n")
    run = crewline("bench", *files, "--bounds", bounds)
    assert "reached on 1 of 1" in run.stdout and "no row for 1 file" in run.stderr
    bounds.write_text("small.sm,7,7\nsmall.sm,1,9\n")
    assert "listed twice" in crewline("bench", *files, "--bounds", bounds, status=2).stderr
    for wrong in ["8,9", "1,6", "infeasible,infeasible"]:
        bounds.write_text(f"file,lower,upper\nsmall.sm,{wrong}\n")
        assert "contradiction" in crewline("bench", *files, "--bounds", bounds, status=1).stdout


def test_a_bad_file_costs_only_its_row(crewline, pair):
    run = crewline("bench", "missing.sm", pair, "--csv", status=2)
    rows = [(row["status"], row["objective"]) for row in csv.DictReader(run.stdout.splitlines())]
    assert rows == [("error", ""), ("optimal", "7")]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--time-limit soon", '--time-limit takes a number from 0, not "soon"'),
        ("--time-limit nan", "--time-limit takes"),
        ("--threads 1.5", "--threads takes a whole number"),
        ("--seed=-1", "--seed takes"),
        ("--engine heuristc", 'did you mean "heuristic"'),
        ("--objective resource-cost", 'did you mean "resource_cost"'),
        ("--set oops", "--set takes KEY=VALUE"),
        ("--set oops=1", "oops"),
        ("--capacity crow=1", 'did you mean "crew"'),
        ("--engine heuristic --set oops=1", "it has none"),
        ("--cost crew=1e-9", "must be 0 or above"),
        ("--pin a", "--start-from"),
        ("--bogus", "--bogus"),
        ("-o out.pdf", "use one of"),
    ],
)
def test_bad_usage_is_named(crewline, pair, flags, message):
    run = crewline("solve", pair, *flags.split(), status=2)
    assert message in run.stderr and run.stdout == ""


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--to 2020-01-01", "before the project's start"),
        ("--from soon", "--from takes a whole number of periods or a date"),
        ("--horizon 2027-13-01", "the horizon must be"),
        ("--to 90 --horizon 80", "not both"),
        ("--downtime-cost 1e308", "the downtime cost must be"),
    ],
)
def test_a_bad_range_of_horizons_is_named(crewline, boiler, flags, message):
    assert message in crewline("tradeoff", boiler, *flags.split(), status=2).stderr


def test_the_last_of_a_repeated_flag_counts(crewline, pair):
    assert crewline.json("solve", pair, "--horizon", 6, "--horizon", 7)["objective"] == 7


def test_the_help_names_the_formats_that_there_are(crewline, pair):
    def extensions(text):
        return set(re.findall(r"(?<!\w)\.[a-z]+", text)) - {".gz"}

    def offered(*words):
        return extensions(crewline(*words, status=2).stderr.split("use one of")[1])

    def helped(command, begin, end):
        return extensions(crewline(command, "--help").stdout.rsplit(begin, 1)[1].split(end)[0])

    assert helped("solve", "PROJECT", "Options") == offered("solve", "p.pdf")
    assert helped("convert", "OUT", "Options") == offered("convert", pair, "p.pdf")
    for command in ["solve", "tradeoff"]:
        assert helped(command, "--output", "--json") == offered(command, pair, "-o", "p.pdf")


def test_commands_are_suggested(crewline):
    assert "expected a command" in crewline("-q", "solve", "a.json", status=2).stderr
    assert "tradeoff" in crewline(status=2).stderr
    assert "solve" in crewline("slove", "a.json", status=2).stderr


def test_the_versions_agree(crewline, root):
    version = crewline("--version").stdout.split()[1]
    assert f'version = "{version}"' in (root / "pyproject.toml").read_text()


@pytest.mark.parametrize(
    "command", "app solve check convert tradeoff bottlenecks generate bench template".split()
)
def test_every_flag_is_documented(crewline, root, command):
    flags = set(re.findall(r"--[a-z-]+", crewline(command, "--help").stdout)) - {"--help"}
    assert flags
    for page in ["docs/command-line.md", "app/crewline.1.in"]:
        text = (root / page).read_text().replace("\\-", "-")
        assert {flag for flag in flags if flag not in text} == set(), page


def test_the_pricing_engines_say_what_closed_the_proof_or_ran_out(crewline, root):
    crews = ["--objective", "resource_cost", "--horizon", 320, "--threads", 1]
    plan = root / "examples/shutdown.xer"
    summary = crewline("solve", plan, *crews, "--engine", "branch-price-cut").stdout
    assert re.search(r"Status +optimal", summary)
    assert re.search(r"Closed by +\w.* \(\d+ nodes?\)", summary)

    crewline("generate", "rcpsp", "--set", "tasks=30", "-o", "net.json")
    cramped = ["--engine", "branch-price", "--set", "preset=published", "--set", "memory=0"]
    summary = crewline("solve", "net.json", *cramped).stdout
    assert re.search(r"Status +feasible", summary)
    assert re.search(r"Memory +\d+ open nodes? did not fit; --set memory=", summary)


def test_the_summary_of_a_plan_speaks_in_dates_and_working_time(crewline):
    crewline("generate", "site", "-o", "site.json")
    summary = crewline("solve", "site.json", "--threads", 1, "--work-limit", 0.05).stdout
    date, days = r"20\d\d-\d\d-\d\d \d\d:\d\d", r"[\d.]+ working days"
    assert re.search(rf"Finish +{date}, {days} from 2027-03-01 00:00\n", summary)
    assert re.search(rf"Lower bound +{date}, {days} sooner \(gap", summary)
    assert re.search(rf"Priority rule +{date}; this schedule finishes {days} sooner\n", summary)
    assert re.search(rf'The work of resource "\w+" allows no finish before {date}', summary)
    assert "periods" not in summary


def test_bottlenecks_ranks_what_add_units_then_gains(crewline, pair):
    assert re.search(r"crew +3 +4 +3 periods sooner +proven", crewline("bottlenecks", pair).stdout)
    assert crewline.json("bottlenecks", pair)["reliefs"][0]["gain"] == 3
    assert crewline.json("solve", pair, "--add-units", "crew=1")["makespan"] == 4
    assert crewline.json("solve", pair, "--extend", "a=2")["makespan"] == 9
