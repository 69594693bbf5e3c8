// The lists under the charts, and the facts about the selected row.

const FIRST_LINES = 15;
const MORE_LINES = 200;

function taskButton(task, reveal) {
  return element("button", { class: "task", click: () => reveal(task) }, task.name);
}

/** A table that grows on request. Each column is a title and a function from item to content. */
class LongTable {
  constructor(container, items, columns) {
    Object.assign(this, { container, items, columns });
    this.body = element("tbody");
    this.more = element("button", { class: "more", click: () => this.extend(MORE_LINES) });
    const titles = columns.map(([title]) => element("th", { scope: "col" }, title));
    const head = element("thead", {}, element("tr", {}, titles));
    container.append(element("table", {}, head, this.body), this.more);
    this.extend(FIRST_LINES);
  }

  extend(lines) {
    const shown = this.body.rows.length;
    for (const item of this.items.slice(shown, shown + lines)) {
      const cells = this.columns.map(([, content]) => element("td", {}, content(item)));
      this.body.append(element("tr", {}, cells));
    }
    const left = this.items.length - this.body.rows.length;
    this.more.textContent = `${number(left)} more…`;
    this.more.hidden = left === 0;
  }
}

function missTable(plan, reveal) {
  const nameOf = ({ row, name }) => (row === undefined ? name : taskButton(plan.rows[row], reveal));
  return new LongTable(byId("misses"), plan.misses, [
    ["Task", nameOf],
    ["Due", ({ due }) => due],
    ["Finish", ({ finish }) => finish],
    ["Late by", ({ by }) => by],
    ["With unlimited resources", ({ unavoidable }) => unavoidable],
    ["Cause", ({ cause }) => cause],
  ]);
}

function chainTable(plan, reveal) {
  return new LongTable(byId("chain"), plan.chain, [
    ["Task", ({ row }) => taskButton(row, reveal)],
    ["Why it starts no earlier", ({ reason }) => reason],
    ["Start", ({ row }) => plan.clock.start(row.resumes ?? row.start)],
    ["Finish", ({ row }) => plan.clock.finish(row)],
    ["Float", ({ row }) => plan.float(row)],
  ]);
}

function movedTable(plan, reveal) {
  const { clock } = plan;
  const moved = plan.tasks.filter((task) => task.moved !== undefined);
  moved.sort((a, b) => Math.abs(b.moved) - Math.abs(a.moved));
  return new LongTable(byId("moved"), moved, [
    ["Task", (task) => taskButton(task, reveal)],
    ["Moved by", (task) => clock.shift(task.moved)],
    ["Start in the file", (task) => clock.start(task.stored.start)],
    ["Finish in the file", (task) => clock.finish(task.stored)],
    ["Start", (task) => clock.start(task.start)],
    ["Finish", (task) => clock.finish(task)],
  ]);
}

function overloadTable(plan) {
  return new LongTable(byId("overloads"), plan.overloads, [["Overload", (text) => text]]);
}

function faultTable(plan) {
  return new LongTable(byId("faults"), plan.storedFaults, [["Broken rule", (text) => text]]);
}

function linkedTasks(row, own, other, reveal) {
  const links = row.links.filter((link) => link[own] === row);
  const listed = links.slice(0, FIRST_LINES).map((link) => {
    const lag = link.lag ? `, lag ${link.lag}` : "";
    const note = link.type === "FS" && !lag ? "" : ` (${link.type}${lag})`;
    return element("span", { class: "linked" }, taskButton(link[other], reveal), note);
  });
  if (links.length > listed.length) listed.push(`and ${number(links.length - listed.length)} more`);
  return listed.length > 0 && listed;
}

function showDetails(plan, row, reveal) {
  const { clock } = plan;
  const dates = (span) => `${clock.start(span.start)} to ${clock.finish(span)}`;
  const facts = [
    ["Id", row.id !== row.name && row.id],
    [row.done ? "Finished" : "Dates", dates(row)],
    ["Resumes", row.resumes !== undefined && clock.start(row.resumes)],
    ["Working time", row.work > 0 && plan.duration(row)],
    ["Hammock", row.hammock],
    ["Due", row.due],
    ["Priority", row.priority && String(row.priority)],
    ["Float", plan.float(row)],
    ["At the latest", row.float > 0 && dates(row.late)],
    ["In the file", row.moved !== undefined && dates(row.stored)],
    ["Mode", row.mode && String(row.mode)],
    ["Uses", !row.group && plan.crew(row)],
    ["After", linkedTasks(row, "to", "from", reveal)],
    ["Before", linkedTasks(row, "from", "to", reveal)],
  ];
  const entry = ([title, value]) =>
    element("div", {}, element("dt", {}, title), element("dd", {}, value));
  const entries = facts.filter(([, value]) => value).map(entry);
  byId("details").replaceChildren(element("h3", {}, row.name), element("dl", {}, entries));
}
