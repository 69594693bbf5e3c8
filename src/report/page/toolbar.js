// The controls above the chart.

/** The choices under "Show", each a label and a test of a task. */
function taskFilters(plan) {
  const uses = (index) => (task) => task.demands.some(([resource]) => resource === index);
  const filters = [
    ["Critical chain", (task) => task.critical],
    ["No float", (task) => task.float === 0],
    ["Moved", (task) => task.moved !== undefined],
    ["Not finished", (task) => !task.done],
  ].filter(([, test]) => plan.tasks.some(test));
  const byResource = plan.resources.map(({ name }, index) => [`Uses ${name}`, uses(index)]);
  return [["All tasks", null], ...filters, ...byResource];
}

class Toolbar {
  constructor(gantt) {
    const { plan } = gantt;
    Object.assign(this, { gantt, filters: taskFilters(plan) });
    fill(
      byId("filter"),
      {},
      this.filters.map(([label]) => element("option", {}, label)),
    );
    for (const id of ["search", "filter"]) fill(byId(id), { input: () => this.#narrow() }, []);
    for (const id of ["by-start", "show-columns", "show-links", "show-stored"]) {
      byId(id).addEventListener("input", () => this.#apply());
    }
    const buttons = {
      "zoom-in": () => gantt.zoomBy(ZOOM_STEP),
      "zoom-out": () => gantt.zoomBy(1 / ZOOM_STEP),
      fit: () => gantt.fit(),
      collapse: () => gantt.setCollapsed(plan.groups, true),
      expand: () => gantt.setCollapsed(plan.groups, false),
      print: () => window.print(),
    };
    for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
    byId("search").addEventListener("keydown", ({ key }) => {
      if (key === "Enter" && gantt.outline.matches.length > 0)
        this.reveal(gantt.outline.matches[0]);
    });
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.target === byId("search")) return;
      event.preventDefault();
      byId("search").focus();
    });
    this.#apply();
  }

  /** Selects a task, first undoing whatever hides it. */
  reveal(task) {
    const { gantt } = this;
    if (!gantt.outline.matches.includes(task)) {
      byId("search").value = "";
      byId("filter").selectedIndex = 0;
      this.#apply();
    }
    gantt.setCollapsed(ancestorsOf(task), false);
    gantt.select(task);
    gantt.scroller.focus();
  }

  /** A new search opens every heading, so that no match is hidden. */
  #narrow() {
    this.gantt.outline.collapsed.clear();
    this.gantt.scroller.scrollTop = 0;
    this.#apply();
  }

  #apply() {
    const { outline, options, plan } = this.gantt;
    outline.words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    outline.filter = this.filters[byId("filter").selectedIndex][1];
    outline.byStart = byId("by-start").checked;
    options.showColumns = byId("show-columns").checked;
    options.showLinks = byId("show-links").checked;
    options.showStored = byId("show-stored").checked;
    outline.update();
    const [all, shown] = [plan.tasks, outline.matches].map(
      (rows) => rows.filter((row) => !row.hammock).length,
    );
    const part = shown < all ? `${number(shown)} of ` : "";
    byId("task-count").textContent = part + count(all, "task");
    this.gantt.draw();
  }
}
