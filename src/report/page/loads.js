// Load against capacity, one chart for each resource, on the Gantt chart's time axis.

const LOAD_HEIGHT = 64;
const SCALE_WIDTH = 46;
const LOAD_LAYERS = [
  "excess",
  "room",
  "closed",
  "grid",
  "limit",
  "load",
  "level",
  "stored-load",
  "capacity",
];

/** The line of a step function. Steps that share a pixel give their highest, so no peak is lost. */
function stepLine(steps, scale, y, initial = 0) {
  const corners = [];
  const first = Math.max(0, partitionPoint(steps, ([from]) => from <= scale.from) - 1);
  for (let index = first; index < steps.length && steps[index][0] < scale.to; index++) {
    const [from, value] = steps[index];
    // Nights too narrow to see would turn a steady load into stripes.
    const pixels = ((steps[index + 1]?.[0] ?? Infinity) - from) * scale.pixelsPerPeriod;
    if (value === 0 && pixels < NARROWEST_GAP) continue;
    const x = scale.x(from);
    const corner = corners.at(-1);
    if (corner?.x === x) Object.assign(corner, { peak: Math.max(corner.peak, value), value });
    else corners.push({ x, peak: value, value });
  }
  const moves = corners.map(({ x, peak, value }) =>
    peak === value ? `H${x}V${y(value)}` : `H${x}V${y(peak)}h1V${y(value)}`,
  );
  return `M${scale.x(0)} ${y(initial)}${moves.join("")}H${scale.width + 2}V${y(0)}`;
}

function highest(steps) {
  return steps.reduce((most, [, value]) => Math.max(most, value), 0);
}

/** Round amounts from 0 to `top`, four at most. They are whole unless `top` is less than one. */
function loadLevels(top) {
  const power = 10 ** Math.floor(Math.log10(top / 3));
  const round = [1, 2, 5, 10].map((times) => times * power).find((step) => top / step < 4);
  const step = Math.max(top >= 1 ? 1 : 0.01, round);
  return Array.from({ length: Math.floor(top / step + 1e-9) + 1 }, (_, index) => index * step);
}

/** `marks` pairs each amount with its height. */
function loadScale(marks) {
  const label = ([amount, y]) =>
    shape(
      "text",
      { x: SCALE_WIDTH - 4, y: Math.min(y + 3, LOAD_HEIGHT - 1) },
      amount < 1e5 ? number(amount) : amount.toExponential(1),
    );
  const attributes = { class: "scale", width: SCALE_WIDTH, height: LOAD_HEIGHT };
  return shape("svg", attributes, marks.map(label));
}

function loadChart(frame, resource, { showStored }) {
  const { scale } = frame;
  const stored = showStored ? resource.storedLoad : [];
  const needed = Math.max(1, resource.peak, highest(stored));
  // A limit far above the load would flatten it, so it is left to the caption.
  const top = Math.max(needed, Math.min(highest(resource.capacity), 3 * needed));
  const y = (value) => Math.max(-2, Math.round(LOAD_HEIGHT - ((LOAD_HEIGHT - 8) * value) / top));
  const layers = new Layers(LOAD_LAYERS);
  frame.addRules(layers, LOAD_HEIGHT);
  frame.addClosed(layers, resource.calendar, 0, LOAD_HEIGHT);
  layers.add("load", stepLine(resource.load, scale, y));
  if (stored.length > 0) layers.add("stored-load", stepLine(stored, scale, y));
  if (resource.capacity.length > 0) {
    // The file's load is filled in, then covered up to the capacity: the overload is what remains.
    if (stored.length > 0) layers.add("excess", stepLine(stored, scale, y));
    layers.add("room", stepLine(resource.capacity, scale, y));
    layers.add("capacity", stepLine(resource.capacity, scale, y, resource.capacity[0][1]));
  }
  const marks = loadLevels(top / resource.scale).map((level) => [level, y(level * resource.scale)]);
  for (const [, height] of marks.slice(1)) layers.add("level", `M0 ${height}H${scale.width}`);
  const chart = shape("svg", { width: scale.width, height: LOAD_HEIGHT }, layers.paths());
  return [loadScale(marks), chart];
}

function loadCaption(resource) {
  const units = (amount) => number(amount / resource.scale);
  const limits = new Set(resource.capacity.map(([, value]) => value));
  let limit = `capacity ${limits.size > 1 ? "up to " : ""}${units(highest(resource.capacity))}`;
  if (limits.size === 0) limit = "no limit";
  const parts = [`${resource.budget ? "Uses" : "Peak"} ${units(resource.peak)}`, limit];
  if (resource.cost !== undefined) parts.push(`cost ${resource.cost}`);
  if (resource.storedLoad.length > 0) {
    parts.push(`peak in the file ${units(highest(resource.storedLoad))}`);
  }
  return parts.join(" · ");
}

function budgetChart(frame, resource) {
  const max = Math.max(1, resource.peak, highest(resource.capacity));
  const style = `width:${frame.scale.width - 24}px`;
  return element("progress", { max, value: resource.peak, style, "aria-label": resource.name });
}

function drawLoad(frame, resource, options) {
  const width = tableWidth(frame.columns) - (resource.budget ? 0 : SCALE_WIDTH);
  const caption = element(
    "div",
    { class: "caption", style: `width:${width}px`, title: loadCaption(resource) },
    element("strong", {}, resource.name),
    element("span", {}, loadCaption(resource)),
  );
  return [caption, (resource.budget ? budgetChart : loadChart)(frame, resource, options)].flat();
}

/** Redraws only the charts on or near the screen; the others wait until they scroll closer. */
class LoadCharts {
  #resources = new Map();
  #onScreen = new Set();

  constructor(plan) {
    const observer = new IntersectionObserver((entries) => this.#notice(entries), {
      rootMargin: "1500px",
    });
    for (const resource of plan.resources) {
      const line = byId("loads").appendChild(element("div", { class: "resource" }));
      this.#resources.set(line, resource);
      observer.observe(line);
    }
  }

  draw(frame, options) {
    if (frame === this.frame && options.showStored === this.options.showStored) return;
    Object.assign(this, { frame, options: { ...options } });
    byId("load-heading").replaceChildren(frame.heading("Resource"));
    for (const line of this.#onScreen) this.#drawLine(line);
  }

  #notice(entries) {
    for (const { target, isIntersecting } of entries) {
      this.#onScreen[isIntersecting ? "add" : "delete"](target);
      if (isIntersecting) this.#drawLine(target);
    }
  }

  #drawLine(line) {
    line.replaceChildren(...drawLoad(this.frame, this.#resources.get(line), this.options));
  }
}
