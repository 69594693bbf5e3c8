// The chart on screen. An empty element of the full size gives the browser something to scroll,
// and only the rows and times in view are drawn, so the cost does not grow with the project.

const WIDEST_CHART = 8e6;
const WIDEST_PERIOD = 80;
const ZOOM_STEP = 1.6;
const SPARE_ROWS = 6;

class Gantt {
  options = { showLinks: true, showStored: true, showColumns: true, selected: undefined };
  #zoom = 1;
  #drawRequested = false;
  #lines = new Map();

  /** `onDraw` receives the frame after each drawing, and `onSelect` each newly selected row. */
  constructor(plan, outline, onDraw, onSelect) {
    Object.assign(this, { plan, outline, onDraw, onSelect, scroller: byId("gantt") });
    const length = Math.max(1, plan.span.finish - plan.span.start);
    this.from = plan.span.start - length * 0.015;
    this.length = length * 1.035;
    this.scroller.addEventListener("scroll", () => this.#requestDraw());
    new ResizeObserver(() => this.#requestDraw()).observe(this.scroller);
  }

  get #columns() {
    return tableColumns(this.plan, this.scroller.clientWidth, this.options);
  }

  get #chartWidth() {
    return Math.max(1, this.scroller.clientWidth - tableWidth(this.#columns));
  }

  get rowsInView() {
    return Math.floor((this.scroller.clientHeight - AXIS_HEIGHT) / ROW_HEIGHT);
  }

  #requestDraw() {
    if (this.#drawRequested) return;
    this.#drawRequested = true;
    requestAnimationFrame(() => {
      this.#drawRequested = false;
      this.draw();
    });
  }

  #resize() {
    const { style } = byId("extent");
    style.height = `${AXIS_HEIGHT + Math.max(4, this.outline.rows.length) * ROW_HEIGHT}px`;
    style.width = `calc(100% + ${Math.round(this.#chartWidth * (this.#zoom - 1))}px)`;
    byId("viewport").style.width = `${this.scroller.clientWidth}px`;
  }

  draw() {
    // The chart has no size while the page is laid out for paper.
    if (this.scroller.clientWidth === 0) return;
    this.#resize();
    this.#updateFrame();
    // Spare rows at both ends cover what the browser scrolls before the next drawing.
    const first = Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const rows = this.outline.rows.slice(first, first + this.rowsInView + 2 * SPARE_ROWS);
    byId("sheet").style.top = `${first * ROW_HEIGHT}px`;
    this.#updateLines(rows);
    byId("bars").replaceChildren(drawBars(this.frame, this.outline, rows, this.options));
    this.onDraw(this.frame);
  }

  #updateFrame() {
    const width = this.#chartWidth;
    const shown = this.length / this.#zoom;
    const from = this.from + (shown * this.scroller.scrollLeft) / width;
    const scale = new Scale(from, from + shown, width);
    if (this.frame?.scale.equals(scale)) return;
    this.frame = new Frame(this.plan, this.#columns, scale);
    byId("task-heading").replaceChildren(this.frame.heading());
  }

  /** Keeps the table's lines that stay in view: laying out text is the slowest part of a frame. */
  #updateLines(rows) {
    const { selected } = this.options;
    const lines = new Map();
    for (const row of rows) {
      const state = [row.index, row === selected, this.outline.collapsed.has(row)];
      const key = [...state, this.frame.widths].join();
      lines.set(key, this.#lines.get(key) ?? tableRow(this.frame, this.outline, row, selected));
    }
    for (const [key, line] of this.#lines) if (!lines.has(key)) line.remove();
    let next = byId("lines").firstChild;
    for (const line of lines.values()) {
      if (line === next) next = next.nextSibling;
      else byId("lines").insertBefore(line, next);
    }
    this.#lines = lines;
  }

  /** Keeps still the time under `clientX`, else the selected row, else the middle. */
  zoomBy(factor, clientX) {
    const width = this.#chartWidth;
    const { selected } = this.options;
    let x = selected ? this.frame.scale.x(selected.start) : width / 2;
    if (clientX !== undefined) {
      x = clientX - this.scroller.getBoundingClientRect().left - tableWidth(this.#columns);
    }
    x = Math.max(0, Math.min(width, x));
    const share = (this.scroller.scrollLeft + x) / this.#zoom;
    const closest = Math.min(WIDEST_CHART, this.length * WIDEST_PERIOD) / width;
    this.#zoom = Math.max(1, Math.min(closest, this.#zoom * factor));
    this.#resize();
    this.scroller.scrollLeft = share * this.#zoom - x;
    this.draw();
  }

  fit() {
    this.zoomBy(0);
  }

  /** Selects a listed row and brings it into view. */
  select(row) {
    this.options.selected = row;
    this.#resize();
    const top = this.outline.positions.get(row) * ROW_HEIGHT;
    const lowest = top + ROW_HEIGHT + AXIS_HEIGHT - this.scroller.clientHeight;
    this.scroller.scrollTop = Math.max(lowest, Math.min(top, this.scroller.scrollTop));
    const { scale } = this.frame;
    if (row.finish < scale.from || row.start > scale.to) {
      this.scroller.scrollLeft = (row.start - this.from) * scale.pixelsPerPeriod - scale.width / 4;
    }
    this.draw();
    this.onSelect(row);
  }

  setCollapsed(groups, collapsed) {
    for (const group of groups) this.outline.collapsed[collapsed ? "add" : "delete"](group);
    this.outline.update();
    this.draw();
  }
}
