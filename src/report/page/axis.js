// The time axis: which times are on show, and where their ticks fall.

const AXIS_HEIGHT = 40;
const TICK_SPACING = 46;
const MONTH = 30.44 * DAY;
const FIRST_MONDAY = 4 * DAY;

/** Maps the times from `from` to `to` onto `width` pixels. */
class Scale {
  constructor(from, to, width) {
    Object.assign(this, { from, to, width, pixelsPerPeriod: width / (to - from) });
  }

  equals(other) {
    return this.from === other.from && this.to === other.to && this.width === other.width;
  }

  /** Far-off times stop just outside the picture, as browsers draw huge coordinates badly. */
  x(time) {
    const exact = (time - this.from) * this.pixelsPerPeriod;
    return Math.round(Math.max(-30, Math.min(this.width + 30, exact)));
  }
}

// A unit numbers its ticks: `index` finds the last one up to a moment, and `at` places one.
function everySeconds(length, label, origin = 0) {
  const index = (seconds) => Math.floor((seconds - origin) / length);
  return { length, label, index, at: (tick) => origin + tick * length };
}

function everyMonths(months, label) {
  const index = (seconds) => {
    const date = new Date(seconds * 1000);
    return Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / months);
  };
  const at = (tick) => new Date(0).setUTCFullYear(0, tick * months) / 1000;
  return { length: months * MONTH, label, index, at };
}

const monthName = (date) => MONTHS[date.getUTCMonth()];
const weekday = (date) => WEEKDAYS[date.getUTCDay()];
const year = (date) => String(date.getUTCFullYear());
const DAYS = everySeconds(DAY, (date) => `${weekday(date)} ${dayAndMonth(date)} ${year(date)}`);
const WHOLE_MONTHS = everyMonths(1, (date) => `${monthName(date)} ${year(date)}`);

// From fine to coarse: the unit of the lower line of labels, and that of the upper line.
const UNITS = [
  ...[1, 5, 15, 60, 180, 360].map((minutes) => [everySeconds(minutes * 60, timeOfDay), DAYS]),
  [everySeconds(DAY, (date) => `${weekday(date)} ${date.getUTCDate()}`), WHOLE_MONTHS],
  [{ ...everySeconds(DAY, (date) => String(date.getUTCDate())), spacing: 20 }, WHOLE_MONTHS],
  [everySeconds(7 * DAY, dayAndMonth, FIRST_MONDAY), WHOLE_MONTHS],
  ...[1, 3].map((months) => [everyMonths(months, monthName), everyMonths(12, year)]),
  ...[1, 5, 25, 100, 1000].map((years) => [everyMonths(12 * years, year), null]),
];

function dateTicks(unit, scale, clock) {
  const ticks = [];
  const last = unit.index(clock.seconds(scale.to));
  for (let tick = unit.index(clock.seconds(scale.from)); tick <= last; tick++) {
    const seconds = unit.at(tick);
    ticks.push({ x: scale.x(clock.time(seconds)), label: unit.label(new Date(seconds * 1000)) });
  }
  return ticks;
}

function periodTicks(scale) {
  const spacing = Math.max(TICK_SPACING, 9 * number(Math.round(scale.to)).length);
  const least = Math.max(1, spacing / scale.pixelsPerPeriod);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
  const ticks = [];
  for (let time = Math.floor(scale.from / step) * step; time <= scale.to; time += step) {
    ticks.push({ x: scale.x(time), label: number(time) });
  }
  return ticks;
}

function axisTicks(scale, clock) {
  if (!clock.timeline) return { lower: periodTicks(scale), upper: [{ x: 0, label: "Period" }] };
  const fits = ([{ length, spacing = TICK_SPACING }]) =>
    length >= clock.timeline.periodSeconds * Math.max(1, spacing / scale.pixelsPerPeriod);
  const [lower, upper] = UNITS.find(fits) ?? UNITS.at(-1);
  return {
    lower: dateTicks(lower, scale, clock),
    upper: upper ? dateTicks(upper, scale, clock) : [],
  };
}

function drawAxis(scale, { lower, upper }) {
  const layers = new Layers(["tick"]);
  const labels = [];
  upper.forEach(({ x, label }, index) => {
    // The first label stays in view for as long as there is room for it.
    const left = Math.max(0, x);
    if (x > 0) layers.add("tick", `M${x} 0V20`);
    if ((upper[index + 1]?.x ?? scale.width) - left < 6.5 * label.length + 8) return;
    labels.push(shape("text", { class: "upper", x: left + 5, y: 15 }, label));
  });
  for (const { x, label } of lower.filter((tick) => tick.x >= 0)) {
    layers.add("tick", `M${x} 20V${AXIS_HEIGHT}`);
    if (x + 6 * label.length + 4 > scale.width) continue;
    labels.push(shape("text", { x: x + 4, y: 34 }, label));
  }
  const size = { width: scale.width, height: AXIS_HEIGHT };
  return shape("svg", { class: "axis", ...size }, layers.paths(), labels);
}
