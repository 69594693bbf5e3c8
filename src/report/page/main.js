// Puts the parts together.

/** Hides whatever this project gives no cause for; `data-needs` names the cause. */
function hideUnneeded(plan) {
  const present = {
    groups: plan.groups.length > 0,
    resources: plan.resources.length > 0,
    hammocks: plan.tasks.some((task) => task.hammock),
    chain: plan.chain.length > 0,
    moves: plan.tasks.some((task) => task.moved !== undefined),
    stored: plan.tasks.some((task) => task.stored),
    misses: plan.misses.length > 0,
    overloads: plan.overloads.length > 0,
    faults: plan.storedFaults.length > 0,
    progress: plan.tasks.some((task) => task.done || task.resumes !== undefined),
    calendars: plan.calendars.length > 1,
  };
  for (const node of document.querySelectorAll("[data-needs]")) {
    node.hidden = !present[node.dataset.needs];
  }
}

function start() {
  const plan = new Plan(JSON.parse(byId("data").textContent));
  hideUnneeded(plan);
  const loads = new LoadCharts(plan);
  const gantt = new Gantt(
    plan,
    new Outline(plan),
    (frame) => loads.draw(frame, gantt.options),
    (row) => showDetails(plan, row, reveal),
  );
  const toolbar = new Toolbar(gantt);
  const reveal = (task) => toolbar.reveal(task);
  listenToChart(gantt);
  const tables = [missTable, chainTable, movedTable, overloadTable, faultTable];
  listenToPrinting(gantt, tables.map((table) => table(plan, reveal)));
}

start();
