// What the parts of one picture share: a table on the left, and a stretch of time to its right.

function tableWidth(columns) {
  return columns.reduce((total, width) => total + width, 0);
}

/** The widths of the name, start, finish and float columns; a narrow picture shows only names. */
function tableColumns(clock, width) {
  if (width < 760) return [Math.round(width * 0.4)];
  const date = clock.timeline ? (clock.wholeDays ? 82 : 112) : 60;
  return [Math.round(Math.min(380, width * (clock.timeline ? 0.22 : 0.16))), date, date, 56];
}

class Frame {
  #closed = new Map();

  constructor(plan, columns, scale) {
    Object.assign(this, { plan, columns, scale, ticks: axisTicks(scale, plan.clock) });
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

  /** One line of the table. */
  cells(contents) {
    const style = `grid-template-columns:${this.columns.map((width) => `${width}px`).join(" ")}`;
    const cells = contents.slice(0, this.columns.length).map((cell) => element("span", {}, cell));
    return element("div", { class: "cells", style }, cells);
  }

  heading(titles) {
    const attributes = { class: "heading", "aria-hidden": true };
    return element("div", attributes, this.cells(titles), drawAxis(this.scale, this.ticks));
  }
}
