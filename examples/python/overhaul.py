"""Builds a small project in code and solves it."""

import crewline

project = crewline.Project("Pump overhaul")
project.add_calendar("days", shifts=[(7, 17)], period=24)
project.add_resource("fitters", capacity=4, calendar="days")
project.add_resource("crane", capacity=1)

project.add_task("lift", 2, {"fitters": 2, "crane": 1})
project.add_task("valves", 4, {"fitters": 2})
seals = project.add_task("seals", 12, {"fitters": 2}, after="lift", pausable=True)
seals.add_mode(7, {"fitters": 4})
project.add_task("refit", 3, {"fitters": 2, "crane": 1}, after=["seals", "valves"])

result = crewline.solve(project, time_limit=10)
print(result.status, result.objective)
for task in result.tasks:
    print(f"{task.id}: mode {task.mode}, {task.start} to {task.finish}")
