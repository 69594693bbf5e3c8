// The chosen scenario: its progress, then its files, its command and its report.

const FILE_NAMES = { levelled: "Levelled file", workbook: "Workbook", report: "Report" };
let shownOutcome;

function downloads({ id, files }) {
  const links = files.map(({ kind, name }) =>
    element(
      "a",
      { class: kind === "levelled" ? "button main" : "button", href: `scenarios/${id}/${kind}`, download: name },
      `↓ ${FILE_NAMES[kind]} (${name.slice(name.lastIndexOf("."))})`,
    ),
  );
  const tab = { href: `scenarios/${id}/view`, target: "_blank", rel: "noopener" };
  return element("p", { class: "row" }, links, element("a", tab, "Show the report in a new tab"));
}

function commandLine({ command }) {
  const copy = (event) =>
    attempt("", async () => {
      await navigator.clipboard.writeText(command);
      event.target.textContent = "Copied";
    });
  return element(
    "p",
    { class: "row" },
    element("span", { class: "note" }, "To repeat this run"),
    element("code", {}, command),
    element("button", { class: "small", click: copy }, "Copy"),
  );
}

/** The ranking's own question, with one more unit of the resource on top of any that it added. */
function withOneMore({ flags, caption }, { id, name }) {
  const isOwn = ([flag, value]) => flag === "--add-units" && value.replace(/=[^=]*$/, "") === id;
  const earlier = Number(flags.findLast(isOwn)?.[1].split("=").at(-1) ?? 0);
  const objective = state.plan.project.objective === "makespan" ? [] : [["--objective", "makespan"]];
  return {
    command: "solve",
    title: "Earliest finish",
    flags: [...objective, ...flags.filter((flag) => !isOwn(flag)), ["--add-units", `${id}=${earlier + 1}`]],
    changes: [...caption.changes, `1 more ${name}`],
  };
}

function ranking(scenario) {
  const { reliefs } = scenario.answer;
  if (reliefs.length === 0) {
    return element("p", { class: "row" }, "No resource is ever full, so more of one gains nothing.");
  }
  const row = (relief) => {
    const run = () => attempt("Starting…", () => ask(withOneMore(scenario, relief)));
    const label = `Add as a scenario: one more ${relief.name}`;
    const cells = [
      relief.name,
      relief.limit,
      relief.finish,
      element("span", { class: relief.gains ? "good" : undefined }, relief.gain),
      relief.proven ? "proven" : "not proven",
      relief.gains &&
        scenario.plan === state.plan.id &&
        element("button", { class: "small", "aria-label": label, click: run }, "Add as a scenario"),
    ];
    return element("tr", {}, cells.map((cell) => element("td", {}, cell)));
  };
  const headings = ["One more of", "Limit now", "Finish", "Gain", "", ""];
  const heading = element("tr", {}, headings.map((text) => element("th", {}, text)));
  return element("table", {}, heading, reliefs.map(row));
}

function outcomeOf(scenario) {
  const { id, error, warnings, notes, answer } = scenario;
  if (error) return [element("p", { class: "alert", role: "alert" }, error), commandLine(scenario)];
  const lines = [...warnings, ...notes].map((line) => element("li", {}, inPageWords(line)));
  const remarks = lines.length > 0 && element("ul", { class: "note" }, lines);
  if (answer.reliefs) return [ranking(scenario), remarks, commandLine(scenario)];
  const frame = { src: `scenarios/${id}/view`, title: "Report", sandbox: "allow-scripts allow-modals" };
  return [downloads(scenario), remarks, commandLine(scenario), element("iframe", frame)];
}

function showAnswer(scenario) {
  const place = byId("answer");
  place.hidden = !scenario;
  const done = scenario?.state === "done";
  const heading = place.querySelector("h2");
  if (done && document.activeElement === byId("stop")) heading.focus({ preventScroll: true });
  byId("progress").hidden = done;
  if (scenario && !done) showProgress(scenario);
  // The report is loaded once, and keeps its place while other scenarios run.
  const key = `${scenario?.id} ${done}`;
  if (key === shownOutcome) return;
  shownOutcome = key;
  redraw(byId("outcome"), done ? outcomeOf(scenario) : []);
  if (!scenario) return;
  const { id, caption, stopped, seconds } = scenario;
  const took = seconds === undefined ? [] : [`${stopped ? "stopped after" : "took"} ${seconds.toFixed(1)} s`];
  redraw(heading, `Scenario ${id}: ${caption.title}`, element("small", {}, [...caption.changes, ...took].join(" · ")));
}
