// The page's data with its cross-references resolved, and the choice of rows to show.

function commonest(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  counts.delete(undefined);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

class Plan {
  constructor(data) {
    Object.assign(this, data);
    this.clock = new Clock(data.timeline, data.span);
    const usualCalendar = commonest(this.rows.map((row) => row.calendar)) ?? 0;
    const ancestors = [];
    this.rows.forEach((row, index) => {
      Object.assign(row, { index, parent: ancestors[row.depth - 1], links: [] });
      row.calendar ??= usualCalendar;
      ancestors[row.depth] = row;
    });
    this.tasks = this.rows.filter((row) => !row.group);
    this.groups = this.rows.filter((row) => row.group);
    const longest = (length) => this.rows.reduce((most, row) => Math.max(most, length(row)), 0);
    // In characters. Ids that only repeat the names need no column.
    const named = this.tasks.some((task) => task.id !== task.name);
    this.longest = {
      id: named ? longest((row) => row.id?.length ?? 0) : 0,
      name: longest((row) => row.name.length + 2 * row.depth + 2),
      crew: longest((row) => this.crew(row).length),
    };
    for (const link of this.links) {
      Object.assign(link, { from: this.rows[link.from], to: this.rows[link.to] });
      link.from.links.push(link);
      link.to.links.push(link);
    }
    this.chain.forEach((step, index) => {
      step.row = Object.assign(this.rows[step.row], { critical: true });
      step.row.chainBefore = this.chain[index - 1]?.row;
      if (index > 0) step.row.chainBefore.chainAfter = step.row;
    });
  }

  crew(task) {
    const describe = ([index, amount]) => {
      const { name, scale } = this.resources[index];
      return `${name} × ${number(amount / scale)}`;
    };
    return (task.demands ?? []).map(describe).join(", ");
  }

  /** The work that is left; durations and float come in the plan's unit of working time. */
  duration(row) {
    return row.group || row.done ? "" : this.#length(row.work ?? 0);
  }

  float(task) {
    return task.float === undefined ? "" : this.#length(task.float);
  }

  #length(value) {
    // Rounding must not make a little look like none.
    return `${number(value > 0 ? Math.max(0.01, value) : 0)} ${this.unit}`.trim();
  }
}

function* ancestorsOf(row) {
  for (let group = row.parent; group; group = group.parent) yield group;
}

/** Which rows are on show, and in what order. */
class Outline {
  collapsed = new Set();
  words = [];
  filter = null;
  byStart = false;

  constructor(plan) {
    this.plan = plan;
    this.update();
  }

  /** Lists the tasks that pass the search and the filter, under their headings. */
  update() {
    this.matches = this.plan.tasks.filter((task) => this.#passes(task));
    const kept = new Set(this.matches);
    for (const task of this.matches) for (const group of ancestorsOf(task)) kept.add(group);
    const folded = (row) => [...ancestorsOf(row)].some((group) => this.collapsed.has(group));
    this.rows = this.#ordered().filter((row) => kept.has(row) && !folded(row));
    this.positions = new Map(this.rows.map((row, position) => [row, position]));
  }

  #passes(task) {
    if (this.filter && !this.filter(task)) return false;
    if (this.words.length === 0) return true;
    const names = [task, ...ancestorsOf(task)].map((row) => row.name);
    const text = [task.id, ...names].join("\n").toLowerCase();
    return this.words.every((word) => text.includes(word));
  }

  /** Sorting by start keeps each row under its heading. */
  #ordered() {
    if (!this.byStart) return this.plan.rows;
    const children = new Map([undefined, ...this.plan.groups].map((group) => [group, []]));
    for (const row of this.plan.rows) children.get(row.parent).push(row);
    const from = (parent) =>
      children
        .get(parent)
        .sort((a, b) => a.start - b.start || a.finish - b.finish)
        .flatMap((row) => (row.group ? [row, ...from(row)] : row));
    return from(undefined);
  }
}
