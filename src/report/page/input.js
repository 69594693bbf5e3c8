// The chart's keys and mouse.

function handleKey(gantt, key) {
  const { outline, scroller } = gantt;
  const { selected } = gantt.options;
  const position = outline.positions.get(selected) ?? -1;
  const goTo = (target) => {
    const row = outline.rows[Math.max(0, Math.min(outline.rows.length - 1, target))];
    if (row) gantt.select(row);
  };
  const fold = (collapsed, pan) => {
    const folds = selected?.group && outline.collapsed.has(selected) !== collapsed;
    if (folds) gantt.setCollapsed([selected], collapsed);
    else scroller.scrollLeft += pan;
  };
  const action = {
    ArrowDown: () => goTo(position + 1),
    ArrowUp: () => goTo(position - 1),
    PageDown: () => goTo(position + gantt.rowsInView),
    PageUp: () => goTo(position - gantt.rowsInView),
    Home: () => goTo(0),
    End: () => goTo(Infinity),
    ArrowLeft: () => fold(true, -80),
    ArrowRight: () => fold(false, 80),
    Enter: () => fold(!outline.collapsed.has(selected), 0),
    "+": () => gantt.zoomBy(ZOOM_STEP),
    "=": () => gantt.zoomBy(ZOOM_STEP),
    "-": () => gantt.zoomBy(1 / ZOOM_STEP),
    0: () => gantt.fit(),
  }[key];
  action?.();
  return action !== undefined;
}

function listenToChart(gantt) {
  const { scroller, outline, plan } = gantt;
  scroller.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (!handleKey(gantt, event.key)) return;
    event.preventDefault();
    scroller.scrollIntoView({ block: "nearest" });
  });
  scroller.addEventListener("click", (event) => {
    const row = plan.rows[event.target.closest("[data-row]")?.dataset.row];
    if (!row) return;
    if (row.group) gantt.setCollapsed([row], !outline.collapsed.has(row));
    gantt.select(row);
  });
  const zoom = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    gantt.zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 100)), event.clientX);
  };
  for (const area of [scroller, byId("loads")]) {
    area.addEventListener("wheel", zoom, { passive: false });
  }
}
