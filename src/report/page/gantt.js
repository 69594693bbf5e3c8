// The chart on screen. An empty element of the full size gives the browser something to scroll,
// and only the rows and times in view are drawn, so the cost does not grow with the project.

const WIDEST_CHART = 8e6;
const WIDEST_PERIOD = 80;
const ZOOM_STEP = 1.6;

class Gantt {
  options = { showLinks: true, showStored: true, selected: undefined };
  #zoom = 1;
  #drawRequested = false;

  /** `onDraw` receives each new frame, and `onSelect` each newly selected row. */
  constructor(plan, outline, onDraw, onSelect) {
    Object.assign(this, { plan, outline, onDraw, onSelect, scroller: byId("gantt") });
    const length = Math.max(1, plan.span.finish - plan.span.start);
    this.from = plan.span.start - length * 0.015;
    this.length = length * 1.035;
    this.scroller.addEventListener("scroll", () => this.#requestDraw());
    new ResizeObserver(() => this.#requestDraw()).observe(this.scroller);
  }

  get #columns() {
    return tableColumns(this.plan.clock, this.scroller.clientWidth);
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
  }

  draw() {
    // The chart has no size while the page is laid out for paper.
    if (this.scroller.clientWidth === 0) return;
    this.#resize();
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    const shown = this.length / this.#zoom;
    const from = this.from + (shown * scrollLeft) / this.#chartWidth;
    this.frame = new Frame(this.plan, this.#columns, new Scale(from, from + shown, this.#chartWidth));
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT));
    const sheet = drawSheet(this.frame, this.outline, first, this.rowsInView + 2, this.options);
    sheet.style.top = `${first * ROW_HEIGHT - scrollTop}px`;
    const viewport = byId("viewport");
    Object.assign(viewport.style, { width: `${clientWidth}px`, height: `${clientHeight}px` });
    viewport.replaceChildren(this.frame.heading(TASK_TITLES), sheet);
    // Screen readers follow the selection through this id.
    sheet.querySelector('[aria-selected="true"]')?.setAttribute("id", "selected-row");
    this.onDraw(this.frame);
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
