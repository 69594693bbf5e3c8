// Draws a run of rows, for the screen and for paper alike.

const BACK_LAYERS = ["closed", "grid", "limit", "stored"];
const PAUSE_LAYERS = ["work-pause", "critical-pause", "hammock-pause"];
const BAR_LAYERS = [...PAUSE_LAYERS, "work", "critical", "hammock", "done", "summary"];

function addBar(layers, frame, task, y) {
  const { scale } = frame;
  const kind = task.done ? "done" : task.critical ? "critical" : task.hammock ? "hammock" : "work";
  const left = scale.x(task.start);
  if (task.start === task.finish) {
    layers.add(kind === "work" ? "summary" : kind, `M${left} ${y - 6}l6 6l-6 6l-6 -6Z`);
    return;
  }
  const right = Math.max(left + 2, scale.x(task.finish));
  let from = left;
  if (task.resumes !== undefined) {
    from = scale.x(task.resumes);
    layers.add("done", box(left, y - 6, task.start < 0 ? scale.x(0) : from, y + 6));
  }
  if (!task.done) {
    layers.add(`${kind}-pause`, box(left, y - 2, right, y + 2));
    for (const [begin, end] of frame.closed(task.calendar)) {
      if (end <= from || end >= right) continue;
      layers.add(kind, box(from, y - 6, Math.max(from + 1, begin), y + 6));
      from = end;
    }
  }
  layers.add(kind, box(from, y - 6, right, y + 6));
}

function addSummary(layers, scale, group, y) {
  const left = scale.x(group.start);
  const right = Math.max(left + 2, scale.x(group.finish));
  const hook = Math.min(5, (right - left) / 2);
  layers.add(
    "summary",
    `M${left} ${y - 4}H${right}v10l${-hook} -5H${left + hook}L${left} ${y + 6}Z`,
  );
}

/** Neighbours with the same calendar share their shading. */
function addClosedTime(layers, frame, rows) {
  let top = 0;
  rows.forEach(({ calendar }, index) => {
    if (rows[index + 1]?.calendar === calendar) return;
    const bottom = (index + 1) * ROW_HEIGHT;
    frame.addClosed(layers, calendar, top, bottom);
    top = bottom;
  });
}

function addRow(layers, frame, row, y, { showStored }) {
  const { scale } = frame;
  if (row.group) return addSummary(layers, scale, row, y);
  if (showStored && row.moved !== undefined) {
    const left = scale.x(row.stored.start);
    layers.add("stored", box(left, y + 7, Math.max(left + 3, scale.x(row.stored.finish)), y + 10));
  }
  if (row.float > 0) {
    layers.add("float", `M${scale.x(row.finish)} ${y}H${scale.x(row.late.finish)}m0 -3v6`);
  }
  addBar(layers, frame, row, y);
}

function tableRow(frame, outline, row, selected) {
  const attributes = {
    class: `row ${row.group ? "group" : row.done ? "finished" : ""}`,
    title: [row.name, frame.plan.crew(row)].filter(Boolean).join("\n"),
    role: "treeitem",
    id: row === selected ? "selected-row" : undefined,
    "data-row": row.index,
    "aria-level": row.depth + 1,
    "aria-selected": row === selected,
    "aria-expanded": row.group ? !outline.collapsed.has(row) : undefined,
  };
  const cells = frame.cells(({ content }) => content(row));
  return element("div", attributes, cells);
}

/** The picture that lies over `rows`, which follow each other in the outline. */
function drawBars(frame, outline, rows, options) {
  const first = outline.positions.get(rows[0]);
  const height = rows.length * ROW_HEIGHT;
  const middle = (row) => {
    const position = outline.positions.get(row);
    if (position === undefined) return undefined;
    return (Math.max(-2, Math.min(rows.length + 1, position - first)) + 0.5) * ROW_HEIGHT;
  };
  const layers = new Layers([...BACK_LAYERS, ...LINK_LAYERS, "float", ...BAR_LAYERS]);
  frame.addRules(layers, height);
  addClosedTime(layers, frame, rows);
  for (const row of rows) addRow(layers, frame, row, middle(row), options);
  addLinks(layers, frame.scale, rows, middle, options);
  const style = `left:${tableWidth(frame.columns)}px`;
  const attributes = { width: frame.scale.width, height, style, "aria-hidden": true };
  return shape("svg", attributes, layers.paths());
}
