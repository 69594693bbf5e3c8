// The question, its limits and costs, and the flags that they come to.

const form = byId("question").querySelector("form");
const QUESTIONS = {
  finish: "Find the earliest finish",
  crews: "Find the cheapest crews",
  curve: "Trace the curve",
};
const MOST_RESOURCE_ROWS = 100;

/** What has been typed. `edits` has a limit and a cost by resource id. */
let draft = { edits: new Map(), changes: [] };

function saveDraft() {
  const { kind, by, downtime, seconds, free } = form.elements;
  const fields = { kind: kind.value, by: by.value, downtime: downtime.value, seconds: seconds.value };
  const saved = { ...draft, edits: [...draft.edits], fields, free: free.checked };
  sessionStorage.setItem(location.pathname + state.plan.id, JSON.stringify(saved));
}

function loadDraft(plan) {
  const saved = JSON.parse(sessionStorage.getItem(location.pathname + plan.id));
  form.reset();
  draft = { edits: new Map(saved?.edits), changes: saved?.changes ?? [] };
  for (const [name, value] of Object.entries(saved?.fields ?? {})) form.elements[name].value = value;
  form.elements.free.checked = saved?.free ?? false;
  if (!saved && plan.project?.objective === "resource_cost") form.elements.kind.value = "crews";
}

function resourceRow(resource) {
  const field = (key, label, placeholder) => {
    const input = element("input", {
      type: "number",
      min: 0,
      step: "any",
      placeholder,
      "aria-label": `${label} of ${resource.name}`,
      value: draft.edits.get(resource.id)?.[key],
      input: () => draft.edits.set(resource.id, { ...draft.edits.get(resource.id), [key]: input.value }),
    });
    return input;
  };
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, resource.name, !resource.renewable && " (in all)"),
    element("td", {}, field("limit", "Limit", resource.limit || "no limit")),
    element("td", {}, resource.renewable && field("cost", "Cost", resource.cost)),
  );
}

function showResources() {
  const { resources } = state.plan.project;
  const search = byId("resource-search");
  const wanted = search.value.toLowerCase();
  const found = resources.filter(({ id, name }) => `${id} ${name}`.toLowerCase().includes(wanted));
  byId("resources").hidden = resources.length === 0;
  search.hidden = resources.length < 15;
  redraw(form.querySelector("tbody"), found.slice(0, MOST_RESOURCE_ROWS).map(resourceRow));
  const left = found.length - MOST_RESOURCE_ROWS;
  byId("resources-left").textContent = left > 0 ? `Search to reach ${left} more.` : "";
}

function showKind() {
  const kind = form.elements.kind.value;
  for (const label of form.querySelectorAll("[data-kinds]")) {
    label.hidden = label.querySelector("input").disabled = !label.dataset.kinds.includes(kind);
  }
  byId("run").textContent = QUESTIONS[kind];
  byId("rank").hidden = kind !== "finish" || !CHANGES.units.suits(state.plan.project);
}

function showQuestion(plan, isNew) {
  const { project } = plan;
  const { by } = form.elements;
  byId("question").hidden = !project;
  showProblem(byId("question-problem"), null);
  by.type = project?.start ? "date" : "number";
  if (isNew) loadDraft(plan);
  if (!project) return;
  // Other columns may have left the plan without what a change needs.
  const isKnown = (id) => project.resources.some((resource) => resource.id === id);
  draft.changes = draft.changes.filter(
    ({ kind, id }) => CHANGES[kind].suits(project) && (kind !== "units" || isKnown(id)),
  );
  by.value ||= (project.horizon ?? project.today?.finish ?? "").split(" ")[0];
  byId("by-label").textContent = project.start ? "Finish by the end of" : "Finish by period";
  byId("downtime-label").textContent = `Cost of each ${project.start ? "day" : "period"} that it lasts`;
  showKind();
  showResources();
  showChanges(draft.changes, project);
}

/** The question as a command, its flags and a caption. */
function askedOf(kind) {
  const { project } = state.plan;
  const { by, downtime, seconds, free } = form.elements;
  const asked = { command: "solve", title: "Earliest finish", flags: [], changes: [] };
  const add = (flag, caption) => {
    asked.flags.push(flag);
    if (caption) asked.changes.push(caption);
  };
  if (kind === "rank") Object.assign(asked, { command: "bottlenecks", title: "Extra resources ranked" });
  if (kind === "curve") Object.assign(asked, { command: "tradeoff", title: "Time-cost curve" });
  if (kind === "finish" && project.objective !== "makespan") add(["--objective", "makespan"]);
  if (kind === "crews") {
    asked.title = `Cheapest crews by ${by.value}`;
    add(["--objective", "resource_cost"]);
    add(["--horizon", by.value]);
  }
  if (kind === "curve" && downtime.value) {
    const days = project.start ? project.periodSeconds / 86400 : 1;
    add(["--downtime-cost", String(downtime.value * days)], `Time costs ${downtime.value}`);
  }
  if (!free.disabled && free.checked) add(["--ignore-capacities", ""], "Past the file’s limits");
  for (const { id, name } of project.resources) {
    const { limit, cost } = draft.edits.get(id) ?? {};
    if (limit) add(["--capacity", `${id}=${limit}`], `${name}: at most ${limit}`);
    if (cost) add(["--cost", `${id}=${cost}`], `${name} costs ${cost}`);
  }
  for (const change of draft.changes) {
    const caption = CHANGES[change.kind].caption(change, project);
    // Of two flags about one resource or task, only the last would count.
    const isAlike = (other) => other.kind === change.kind && other.id === change.id;
    if (change.id && draft.changes.find(isAlike) !== change) {
      throw new Error(`“${caption}” repeats a change above it. Put both into one line.`);
    }
    add(CHANGES[change.kind].flag(change), caption);
  }
  add(["--time-limit", seconds.value]);
  return asked;
}

async function ask(asked) {
  state.chosen = await request("scenarios", { plan: state.plan.id, ...asked });
  await refreshScenarios();
  byId("scenarios").scrollIntoView();
  // With many crews to compare, the search or its files would be out of sight.
  const hidden = byId("answer").getBoundingClientRect().top + 240 - window.innerHeight;
  if (hidden > 0) window.scrollBy(0, hidden);
  byId("answer").querySelector("h2").focus({ preventScroll: true });
}

function listenToQuestion() {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const kind = event.submitter?.id === "rank" ? "rank" : form.elements.kind.value;
    attempt("Starting…", () => ask(askedOf(kind)), byId("question-problem"));
  });
  byId("kinds").addEventListener("change", showKind);
  byId("resource-search").addEventListener("input", showResources);
  window.addEventListener("pagehide", () => state.plan.project && saveDraft());
}
