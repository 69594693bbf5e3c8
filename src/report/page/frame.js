// What the parts of one picture share: a table on the left, and a stretch of time to its right.

class Frame {
  #closed = new Map();

  constructor(plan, columns, scale) {
    Object.assign(this, { plan, columns, scale, ticks: axisTicks(scale, plan.clock) });
    this.widths = columns.map(({ width }) => `${width}px`).join(" ");
  }

  closed(calendar) {
    if (!this.#closed.has(calendar)) {
      this.#closed.set(calendar, closedPixels(this.plan.calendars[calendar], this.scale));
    }
    return this.#closed.get(calendar);
  }

  addClosed(layers, calendar, top, bottom) {
    for (const [left, right] of this.closed(calendar)) {
      layers.add("closed", box(left, top, right, bottom));
    }
  }

  /** Adds the lines that run down every chart: the ticks, the start and the finish. */
  addRules(layers, height) {
    for (const { x } of this.ticks.lower) layers.add("grid", `M${x} 0V${height}`);
    for (const time of [0, this.plan.finish]) {
      layers.add("limit", `M${this.scale.x(time)} 0V${height}`);
    }
  }

  /** One line of the table; `contentOf` is given each column. */
  cells(contentOf) {
    const style = `grid-template-columns:${this.widths}`;
    const cell = (column) => element("span", { class: column.kind }, contentOf(column));
    return element("div", { class: "cells", style }, this.columns.map(cell));
  }

  /** The columns' titles, or one `title` in place of them all, beside the axis. */
  heading(title) {
    const style = `width:${tableWidth(this.columns)}px`;
    const cells = title
      ? element("div", { class: "cells", style }, element("span", {}, title))
      : this.cells((column) => column.title);
    const attributes = { class: "heading", "aria-hidden": true };
    return element("div", attributes, cells, drawAxis(this.scale, this.ticks));
  }
}
