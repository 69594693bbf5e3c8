"""CP-SAT as a peer: a direct model and PyJobShop's. Both return Crewline's result format."""

import time
from typing import Any

import pyjobshop
from datasets import Project, referee
from ortools.sat.python import cp_model

Result = dict[str, Any]
STATUS_NAMES = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
}


def is_renewable(resource: dict[str, Any]) -> bool:
    return bool(resource.get("type", "renewable") == "renewable")


def horizon_of(project: Project) -> int:
    reach = {task["id"]: max(m["duration"] for m in task["modes"]) for task in project["tasks"]}
    for link in project["links"]:
        if link.get("type") == "SS":
            reach[link["from"]] = max(reach[link["from"]], link["lag"])
    last_due = max((task.get("due", 0) for task in project["tasks"]), default=0)
    return int(project.get("horizon", last_due + sum(reach.values())))


class DirectModel:
    """One interval a task, with duration and demands tied to the mode literals.

    It covers constant durations and demands, and tasks that do not pause.
    """

    def __init__(self, project: Project) -> None:
        self.project = project
        self.model = cp_model.CpModel()
        self.horizon = horizon_of(project)
        calendars = {c["id"]: c["shifts"] for c in project.get("calendars", [])}
        self.shifts = {
            r["id"]: calendars[r["calendar"]] for r in project["resources"] if "calendar" in r
        }
        self.chosen: dict[str, list[Any]] = {}
        self.intervals: dict[str, Any] = {}
        for task in project["tasks"]:
            self.add_task(task)
        for link in project["links"]:
            first, second = link.get("type", "FS")
            earliest = self.end(link["from"], first) + link.get("lag", 0)
            self.model.add(self.end(link["to"], second) >= earliest)
        self.add_resources_and_objective()

    def end(self, task_id: str, side: str) -> Any:
        interval = self.intervals[task_id]
        return interval.start_expr() if side == "S" else interval.end_expr()

    def by_mode(self, task_id: str, values: list[int]) -> Any:
        if len(set(values)) == 1:
            return values[0]
        variable = self.model.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
        for literal, value in zip(self.chosen[task_id], values, strict=True):
            self.model.add(variable == value).only_enforce_if(literal)
        return variable

    def add_task(self, task: dict[str, Any]) -> None:
        model, modes = self.model, task["modes"]
        chosen = [model.new_bool_var("") for _ in modes]
        model.add_exactly_one(chosen)
        self.chosen[task["id"]] = chosen
        start = model.new_int_var(0, self.horizon, "")
        duration = self.by_mode(task["id"], [mode["duration"] for mode in modes])
        if isinstance(duration, int):
            interval = model.new_fixed_size_interval_var(start, duration, "")
        else:
            finish = model.new_int_var(0, self.horizon, "")
            interval = model.new_interval_var(start, duration, finish, "")
        self.intervals[task["id"]] = interval
        model.add(interval.end_expr() <= task.get("deadline", self.horizon))
        for literal, mode in zip(chosen, modes, strict=True):
            for resource_id in mode["demands"].keys() & self.shifts.keys():
                starts = [
                    [begin, end - mode["duration"]] for begin, end in self.shifts[resource_id]
                ]
                domain = cp_model.Domain.from_intervals([s for s in starts if s[0] <= s[1]])
                model.add_linear_expression_in_domain(start, domain).only_enforce_if(literal)

    def total(self, resource_id: str, times_duration: bool) -> Any:
        return sum(
            literal
            * mode["demands"].get(resource_id, 0)
            * (mode["duration"] if times_duration else 1)
            for task in self.project["tasks"]
            for literal, mode in zip(self.chosen[task["id"]], task["modes"], strict=True)
        )

    def users(self, resource_id: str) -> tuple[list[Any], list[Any]]:
        intervals, demands = [], []
        for task in self.project["tasks"]:
            amounts = [mode["demands"].get(resource_id, 0) for mode in task["modes"]]
            if any(amounts):
                intervals.append(self.intervals[task["id"]])
                demands.append(self.by_mode(task["id"], amounts))
        return intervals, demands

    def add_resources_and_objective(self) -> None:
        for resource in self.project["resources"]:
            if not is_renewable(resource):
                self.model.add(self.total(resource["id"], False) <= resource["capacity"])
        renewables = [r for r in self.project["resources"] if is_renewable(r)]
        if self.project.get("objective") == "resource_cost":
            self.model.minimize(sum(r.get("cost", 1) * self.peak(r["id"]) for r in renewables))
        elif self.project.get("objective") == "lateness":
            self.minimise_lateness(renewables)
        else:
            self.minimise_makespan(renewables)

    def minimise_lateness(self, renewables: list[dict[str, Any]]) -> None:
        for resource in renewables:
            self.model.add_cumulative(*self.users(resource["id"]), resource["capacity"])
        costs = []
        for task in (task for task in self.project["tasks"] if "due" in task):
            late = self.end(task["id"], "F") - task["due"]
            for miss, cost in (late, task.get("late_cost", 1)), (-late, task.get("early_cost", 0)):
                periods = self.model.new_int_var(0, self.horizon, "")
                self.model.add_max_equality(periods, [miss, 0])
                costs.append(cost * periods)
        self.model.minimize(sum(costs))

    def peak(self, resource_id: str) -> Any:
        modes = [mode for task in self.project["tasks"] for mode in task["modes"]]
        most = sum(mode["demands"].get(resource_id, 0) for mode in modes)
        peak = self.model.new_int_var(0, most, "")
        self.model.add_cumulative(*self.users(resource_id), peak)
        shifts = self.shifts.get(resource_id, [[0, self.horizon]])
        open_time = sum(max(0, min(end, self.horizon) - begin) for begin, end in shifts)
        self.model.add(self.total(resource_id, True) <= open_time * peak)
        return peak

    def minimise_makespan(self, renewables: list[dict[str, Any]]) -> None:
        model = self.model
        makespan = model.new_int_var(0, self.horizon, "")
        followed = {link["from"] for link in self.project["links"] if "type" not in link}
        for task_id, interval in self.intervals.items():
            if task_id not in followed:
                model.add(makespan >= interval.end_expr())
        # A full-capacity task after the makespan lets the cumulatives see the objective.
        rest = model.new_int_var(1, self.horizon + 1, "")
        tail = model.new_interval_var(makespan, rest, self.horizon + 1, "")
        for resource in renewables:
            intervals, demands = self.users(resource["id"])
            capacity = resource["capacity"]
            model.add_cumulative([*intervals, tail], [*demands, capacity], capacity)
        model.minimize(makespan)


def solve_direct(project: Project, threads: int, time_limit: float, cores: bool = False) -> Result:
    direct = DirectModel(project)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.max_time_in_seconds = time_limit
    if cores:
        solver.parameters.subsolvers.extend(["core", "default_lp"])
        solver.parameters.num_full_subsolvers = threads
    elif project.get("objective", "makespan") == "makespan" and threads < 8:
        # With few workers the default spends its only full search on an LP that does not pay here.
        solver.parameters.subsolvers.extend(["no_lp", "default_lp", "quick_restart_no_lp"])
    began = time.perf_counter()
    status = STATUS_NAMES.get(solver.solve(direct.model), "unknown")
    result: Result = {"status": status, "seconds": time.perf_counter() - began, "objective": None}
    result["bound"] = None if status == "infeasible" else round(solver.best_objective_bound)
    if status in ("optimal", "feasible"):
        result["objective"] = round(solver.objective_value)
        result["tasks"] = [
            {
                "id": task_id,
                "mode": [solver.boolean_value(c) for c in direct.chosen[task_id]].index(True) + 1,
                "start": solver.value(interval.start_expr()),
                "finish": solver.value(interval.end_expr()),
            }
            for task_id, interval in direct.intervals.items()
        ]
        if project.get("objective") == "lateness":
            # Short of the optimum, it may report more than its schedule costs.
            pairs = zip(project["tasks"], result["tasks"], strict=True)
            costs = (referee().lateness(task, at["finish"]) for task, at in pairs if "due" in task)
            result["objective"] = sum(costs)
    return result


def solve_pyjobshop(project: Project, threads: int, time_limit: float) -> Result:
    """Makespan only: PyJobShop has no objective for the cost of capacities."""
    model = pyjobshop.Model()
    resources = {
        r["id"]: (model.add_renewable if is_renewable(r) else model.add_consumable)(r["capacity"])
        for r in project["resources"]
    }
    tasks, first_modes = {}, []
    for task in project["tasks"]:
        tasks[task["id"]] = model.add_task()
        first_modes.append(len(model.modes))
        for mode in task["modes"]:
            used = [resources[resource_id] for resource_id in mode["demands"]]
            model.add_mode(tasks[task["id"]], used, mode["duration"], [*mode["demands"].values()])
    for link in project["links"]:
        add = (
            model.add_start_before_start if link.get("type") == "SS" else model.add_end_before_start
        )
        add(tasks[link["from"]], tasks[link["to"]], link.get("lag", 0))
    answer = model.solve("ortools", time_limit=time_limit, display=False, num_workers=threads)
    status = answer.status.value.lower()
    status = status if status in STATUS_NAMES.values() else "unknown"
    result: Result = {"status": status, "seconds": answer.runtime, "objective": None}
    result["bound"] = None if status == "infeasible" else round(answer.lower_bound)
    if status in ("optimal", "feasible"):
        result["objective"] = round(answer.objective)
        result["tasks"] = [
            {
                "id": task_id,
                "mode": placed.mode - first + 1,
                "start": placed.start,
                "finish": placed.end,
            }
            for task_id, first, placed in zip(tasks, first_modes, answer.best.tasks, strict=True)
        ]
    return result
