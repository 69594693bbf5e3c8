// The columns of the table beside the bars.

const NARROWEST_FULL_TABLE = 760;
const NARROWEST_WITH_YEARS = 1200;

function tableWidth(columns) {
  return columns.reduce((total, { width }) => total + width, 0);
}

function nameCell(row) {
  const style = `margin-left:${Math.min(row.depth, 10) * 12}px`;
  return element("span", { class: "name", style }, row.name);
}

/** Room for a text of so many characters, within limits. */
function fitted(characters, least, most) {
  return Math.round(Math.max(least, Math.min(most, 10 + 6.8 * characters)));
}

/** Each has a title, a width, a class and a function from row to content. */
function tableColumns(plan, width, { showColumns }) {
  const { clock, longest } = plan;
  const column = (title, pixels, kind, content) => ({ title, width: pixels, kind, content });
  const name = (share) =>
    column("Task", fitted(longest.name, 130, Math.min(380, width * share)), "title", nameCell);
  if (width < NARROWEST_FULL_TABLE || !showColumns) {
    return [{ ...name(0.4), width: Math.round(Math.min(380, width * 0.4)) }];
  }
  // The axis tells the year too, so it is the first thing to go when room is short.
  const year = width >= NARROWEST_WITH_YEARS || !clock.withinAYear;
  const date = clock.timeline ? (clock.wholeDays ? 50 : 82) + (year ? 34 : 0) : 60;
  return [
    longest.id > 0 && column("Id", fitted(longest.id, 30, width * 0.08), "id", (row) => row.id),
    name(0.19),
    column("Duration", 62, "amount", (row) => plan.duration(row)),
    column("Start", date, "amount", (row) => clock.start(row.start, year)),
    column("Finish", date, "amount", (row) => clock.finish(row, year)),
    column("Float", 54, "amount", (row) => plan.float(row)),
    longest.crew > 0 &&
      column("Crew", fitted(longest.crew, 60, width * 0.12), "crew", (row) => plan.crew(row)),
  ].filter(Boolean);
}
