// Paper: the rows and times chosen on screen, cut into pages that each repeat the axis.

// These fit both A4 and Letter, in landscape, inside the margins that print.css sets.
const PAPER_WIDTH = 970;
const ROWS_PER_PAGE = 25;
const RESOURCES_PER_PAGE = 9;
const MOST_PAGES = 80;

function pages(items, perPage, drawPage) {
  const length = Math.min(MOST_PAGES, Math.ceil(items / perPage));
  const drawn = Array.from({ length }, (_, page) =>
    element("div", { class: "chart page" }, drawPage(page * perPage)),
  );
  if (items <= length * perPage) return drawn;
  const note = `Only the first ${number(length * perPage)} of ${number(items)} rows are printed.`;
  return [element("p", { class: "note" }, note), ...drawn];
}

function layOutPaper({ plan, outline, options, frame: { scale } }) {
  const columns = tableColumns(plan, PAPER_WIDTH, options);
  const width = PAPER_WIDTH - tableWidth(columns);
  const frame = new Frame(plan, columns, new Scale(scale.from, scale.to, width));
  const plain = { ...options, selected: undefined };
  const taskPage = (first) => {
    const rows = outline.rows.slice(first, first + ROWS_PER_PAGE);
    const lines = rows.map((row) => tableRow(frame, outline, row));
    const sheet = element("div", { class: "sheet" }, lines, drawBars(frame, outline, rows, plain));
    return [frame.heading(), sheet];
  };
  const loadPage = (first) => [
    frame.heading("Resource"),
    ...plan.resources
      .slice(first, first + RESOURCES_PER_PAGE)
      .map((resource) => element("div", { class: "resource" }, drawLoad(frame, resource, plain))),
  ];
  byId("paper-gantt").replaceChildren(...pages(outline.rows.length, ROWS_PER_PAGE, taskPage));
  byId("paper-loads").replaceChildren(
    ...pages(plan.resources.length, RESOURCES_PER_PAGE, loadPage),
  );
}

function listenToPrinting(gantt, tables) {
  window.addEventListener("beforeprint", () => {
    layOutPaper(gantt);
    for (const table of tables) table.extend(Math.max(0, MORE_LINES - table.body.rows.length));
  });
  window.addEventListener("afterprint", () => {
    for (const id of ["paper-gantt", "paper-loads"]) byId(id).replaceChildren();
  });
}
