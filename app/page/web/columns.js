// A table's first rows, with a chooser over each column.

const ROLE_NAMES = {
  id: "Task id",
  name: "Task name",
  unit: "Unit of the duration",
  units: "How many of the resource",
  demand: "A resource, with amounts",
  level: "Outline level",
  outline: "Outline number",
  release: "Start no earlier than",
  deadline: "Deadline (firm)",
  due: "Due date",
  remaining: "Remaining duration",
  percent: "Percent complete",
  ignore: "Leave out",
};

function roleName(role) {
  return ROLE_NAMES[role] ?? role[0].toUpperCase() + role.slice(1).replace("_", " ");
}

/** Its letter, unless that is another column's heading, which `--column` would take first. */
function columnWord(column) {
  const isLetter = (other) => other.heading.trim().toUpperCase() === column.letter;
  return state.plan.table.columns.some(isLetter) ? column.heading : column.letter;
}

function reread(flags) {
  attempt("Reading…", async () => showPlan(await request("reading", { plan: state.plan.id, flags })));
}

function chooseRole(column, role) {
  const word = columnWord(column);
  const isAbout = ([flag, value]) => flag === "--column" && value.replace(/^\w+=/, "") === word;
  const flags = state.plan.flags.filter((flag) => !isAbout(flag));
  reread(role ? [...flags, ["--column", `${role}=${word}`]] : flags);
}

function roleChooser(column, roles) {
  const label = `Column ${column.letter}${column.heading ? `, ${column.heading}` : ""}`;
  const chooser = element(
    "select",
    {
      "aria-label": label,
      "data-key": column.letter,
      class: isUsed(column) ? undefined : "unused",
      change: () => chooseRole(column, chooser.value),
    },
    element("option", { value: "" }, column.role ? "Let Crewline decide" : "Not read"),
    roles.map((role) => element("option", { value: role }, roleName(role))),
  );
  chooser.value = column.role;
  return chooser;
}

function isUsed(column) {
  return column.role && column.role !== "ignore";
}

function showColumns({ table }) {
  const place = byId("columns");
  place.hidden = !table;
  if (!table) return;
  const line = (tag, contentOf) =>
    element(
      "tr",
      {},
      table.columns.map((column) =>
        element(tag, { class: isUsed(column) ? undefined : "unused" }, contentOf(column)),
      ),
    );
  redraw(
    place.querySelector("table"),
    line("td", (column) => roleChooser(column, table.roles)),
    line("th", (column) => `${column.letter}${column.heading ? ` · ${column.heading}` : ""}`),
    table.columns[0].cells.map((_, row) => line("td", (column) => column.cells[row])),
  );
}
