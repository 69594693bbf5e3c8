// The kinds of "what if". Each has its controls, and makes a flag and a caption of their values.

const SHIFTS = {
  "Sundays": ["Sun", "07:00", "17:00"],
  "Saturdays": ["Sat", "07:00", "17:00"],
  "weekends": ["Sat-Sun", "07:00", "17:00"],
  "weeknights": ["Mon-Fri", "19:00", "05:00"],
  "every night": ["daily", "19:00", "05:00"],
};

/** A control that keeps `change[key]` up to date. */
function control(change, key, label, tag, attributes, ...children) {
  const node = element(tag, { "aria-label": label, required: "", ...attributes }, ...children);
  if (change[key] !== undefined) node.value = change[key];
  change[key] = node.value;
  node.addEventListener("input", () => (change[key] = node.value));
  return node;
}

function chooser(change, key, label, pairs) {
  const options = pairs.map(([value, text]) => element("option", { value }, text));
  return control(change, key, label, "select", {}, options);
}

function amount(change, label) {
  return control(change, "count", label, "input", { type: "number", min: 0, step: "any", value: 1 });
}

function limitedResources(project) {
  return project.resources.filter((resource) => resource.limit);
}

function shiftControls(change, project) {
  const days = chooser(change, "days", "Days", Object.keys(SHIFTS).map((name) => [name, name]));
  const [from, to] = [["from", "From"], ["to", "Until"]].map(([key, label], at) =>
    control(change, key, label, "input", { type: "time", value: SHIFTS[change.days][at + 1] }),
  );
  days.addEventListener("input", () => {
    [, change.from, change.to] = [, from.value, to.value] = SHIFTS[change.days];
  });
  const calendars = [["*", "every calendar"], ...project.calendars.map((id) => [id, id])];
  return ["Work", days, from, "to", to, "in", chooser(change, "calendar", "Calendar", calendars)];
}

let taskLists = 0;

/** Offers only the tasks that match what was typed, since a plan may have very many. */
function taskControls(change, project) {
  const list = element("datalist", { id: `tasks-${++taskLists}` });
  const name = element("span", { class: "note" }, change.name);
  const attributes = { list: list.id, placeholder: "Type a name or id", autocomplete: "off" };
  const task = control(change, "task", "Task", "input", attributes);
  const offer = async () => {
    const typed = task.value;
    const found = await request(`tasks?like=${encodeURIComponent(typed)}`).catch(() => []);
    if (typed !== task.value) return;
    list.replaceChildren(...found.map((one) => element("option", { value: one.id }, one.name)));
    const meant = found[0]?.id === typed || found.length === 1 ? found[0] : undefined;
    [change.id, change.name] = [meant?.id, meant?.name];
    const doubt = found.length > 0 ? "Choose one of the tasks in the list." : "No task is called that.";
    task.setCustomValidity(meant ? "" : doubt);
    name.textContent = change.name ?? "";
  };
  task.addEventListener("input", offer);
  task.addEventListener("focus", offer);
  const units = project.start ? [["d", "working days"], ["h", "working hours"]] : [["p", "periods"]];
  const unit = chooser(change, "unit", "Unit", units);
  return [task, list, name, "takes", amount(change, "How much longer"), unit, "longer"];
}

const CHANGES = {
  units: {
    button: "More of a resource",
    suits: (project) => limitedResources(project).length > 0,
    controls: (change, project) => [
      amount(change, "How many more"),
      "more",
      chooser(change, "id", "Resource", limitedResources(project).map((one) => [one.id, one.name])),
    ],
    flag: (change) => ["--add-units", `${change.id}=${change.count}`],
    caption: (change, project) =>
      `${change.count} more ${project.resources.find((one) => one.id === change.id).name}`,
  },
  shift: {
    button: "Nights or weekends",
    suits: (project) => project.start && project.calendars.length > 0,
    controls: shiftControls,
    flag: ({ calendar, days, from, to }) => [
      "--add-shift",
      `${calendar}=${SHIFTS[days][0]} ${from}-${to}`,
    ],
    caption: ({ calendar, days, from, to }) =>
      `Work ${days}, ${from}–${to}${calendar === "*" ? "" : `, in ${calendar}`}`,
  },
  start: {
    button: "Another start date",
    single: true,
    suits: (project) => project.start,
    controls: (change, { start }) => [
      "Start on",
      control(change, "date", "Start date", "input", { type: "date", value: start.slice(0, 10) }),
    ],
    flag: (change) => ["--start", change.date],
    caption: (change) => `Start on ${change.date}`,
  },
  task: {
    button: "A longer task",
    suits: () => true,
    controls: taskControls,
    flag: ({ id, task, count, unit }) => ["--extend", `${id ?? task}=${count}${unit.replace("p", "")}`],
    caption: ({ name, task, count, unit }) =>
      `${name || task} takes ${count} ${unit.replace("p", "periods")} longer`,
  },
};

function showChanges(changes, project) {
  const rows = changes.map((change) => {
    const remove = () => {
      changes.splice(changes.indexOf(change), 1);
      showChanges(changes, project);
      byId("change-buttons").firstChild.focus();
    };
    return element(
      "p",
      { class: "row" },
      CHANGES[change.kind].controls(change, project),
      element("button", { type: "button", class: "small", click: remove }, "Remove"),
    );
  });
  byId("changes").replaceChildren(...rows);
  const offered = Object.entries(CHANGES).filter(
    ([kind, { suits, single }]) =>
      suits(project) && !(single && changes.some((change) => change.kind === kind)),
  );
  const buttons = offered.map(([kind, { button }]) => {
    const add = () => {
      changes.push({ kind });
      showChanges(changes, project);
      byId("changes").lastChild.querySelector("input, select").focus();
    };
    return element("button", { type: "button", class: "small", click: add }, `+ ${button}`);
  });
  byId("change-buttons").replaceChildren(...buttons);
}
