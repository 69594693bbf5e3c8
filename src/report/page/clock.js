// Times, lengths and amounts in words. Dates have no zone, so they are handled as UTC.

const DAY = 86400;
const LONGEST_SPAN = 200_000 * 365 * DAY;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const NUMBERS = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

function number(value) {
  return NUMBERS.format(value);
}

function count(value, noun) {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}

function dayAndMonth(date) {
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

function timeOfDay(date) {
  return [date.getUTCHours(), date.getUTCMinutes()]
    .map((part) => String(part).padStart(2, "0"))
    .join(":");
}

/** Without a timeline, or for a span that a Date cannot hold, everything is told in periods. */
class Clock {
  constructor(timeline, { start, finish }) {
    const fits = timeline !== null && (finish - start) * timeline.periodSeconds <= LONGEST_SPAN;
    this.timeline = fits ? timeline : null;
    this.wholeDays = fits && timeline.periodSeconds % DAY === 0;
    this.withinAYear = fits && (finish - start) * timeline.periodSeconds < 360 * DAY;
  }

  seconds(time) {
    return this.timeline.start + time * this.timeline.periodSeconds;
  }

  time(seconds) {
    return (seconds - this.timeline.start) / this.timeline.periodSeconds;
  }

  date(seconds, withYear = true) {
    const date = new Date(seconds * 1000);
    const day = dayAndMonth(date) + (withYear ? ` ${date.getUTCFullYear()}` : "");
    return this.wholeDays ? day : `${day} ${timeOfDay(date)}`;
  }

  start(time, withYear) {
    return this.timeline ? this.date(this.seconds(time), withYear) : number(time);
  }

  /** A plan in whole days names the last day of work, not the midnight after it. */
  finish({ start, finish }, withYear) {
    return this.wholeDays && finish > start
      ? this.date(this.seconds(finish) - DAY, withYear)
      : this.start(finish, withYear);
  }

  /** A signed length of elapsed time. */
  shift(periods) {
    const sign = periods < 0 ? "−" : "+";
    if (!this.timeline) return sign + number(Math.abs(periods));
    const seconds = Math.abs(periods) * this.timeline.periodSeconds;
    const days = seconds >= DAY ? `${number(Math.floor(seconds / DAY))} d` : "";
    const hours = seconds % DAY > 0 || !days ? `${number((seconds % DAY) / 3600)} h` : "";
    return sign + `${days} ${hours}`.trim();
  }
}
