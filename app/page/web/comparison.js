// The scenarios side by side.

const MOST_CREW_ROWS = 10;
let showsAllCrews = false;

/** The first schedule of the same plan, against which the others are told. */
function baselineOf(scenario) {
  const first = state.scenarios.find(
    (other) => other.plan === scenario.plan && other.answer?.moment !== undefined,
  );
  return first === scenario ? undefined : first;
}

function elapsedText(span, dated) {
  if (!dated) return plural(span, "period");
  const [size, noun] = span >= 86400 ? [86400, "day"] : span >= 3600 ? [3600, "hour"] : [60, "minute"];
  return plural(Math.round((10 * span) / size) / 10, noun);
}

function finishCell(answer, base) {
  if (answer.reliefs) return [element("b", {}, answer.finish), element("small", {}, "before any is added")];
  const gain = base && answer.moment !== undefined ? base.answer.moment - answer.moment : undefined;
  const words = gain
    ? `${elapsedText(Math.abs(gain), answer.dated)} ${gain > 0 ? "sooner" : "later"} than`
    : "the same as";
  const tone = gain ? (gain > 0 ? "good" : "bad") : undefined;
  return [
    element("b", {}, answer.finish),
    gain !== undefined && element("small", { class: tone }, `${words} scenario ${base.id}`),
  ];
}

function lateCell({ missed, late }) {
  if (!late) return "";
  const verdict = element("span", { class: late.length ? "bad" : undefined }, late.length ? missed : "none");
  return [verdict, ...late.map((line) => element("small", {}, line))];
}

function crewCell(id, answer, base) {
  const crew = answer.crews?.find((one) => one.id === id);
  if (!crew) return "";
  const differs = base && base.answer.crews.find((one) => one.id === id)?.peak !== crew.peak;
  return [element(differs ? "mark" : "span", {}, crew.peak), crew.limit && ` of ${crew.limit}`];
}

/** Ids and names of all crews, first those whose size differs between scenarios. */
function crewsCompared() {
  const crews = new Map();
  for (const { id, name, peak } of state.scenarios.flatMap(({ answer }) => answer?.crews ?? [])) {
    if (!crews.has(id)) crews.set(id, { id, name, peaks: new Set() });
    crews.get(id).peaks.add(peak);
  }
  const all = [...crews.values()];
  if (all.length > MOST_CREW_ROWS) all.sort((a, b) => (b.peaks.size > 1) - (a.peaks.size > 1));
  return all;
}

function statusOf({ state: stage, answer, error }) {
  if (error) return element("span", { class: "bad" }, "Failed");
  if (!answer) return stage === "waiting" ? "Waiting for its turn…" : "Searching…";
  return element("span", { class: "status", "data-status": answer.status }, answer.status);
}

function scenarioHeading(scenario) {
  const { id, caption, file, plan } = scenario;
  const choose = () => {
    state.chosen = id;
    showScenarios(state.scenarios);
  };
  const remove = () =>
    attempt("", async () => {
      showScenarios(await request(`scenarios/${id}/remove`, null));
      (state.scenarios.length ? byId("scenarios") : byId("plan")).querySelector("h2").focus();
    });
  const isOfOther = state.scenarios.some((other) => other.plan !== plan) || plan !== state.plan.id;
  const pressed = String(id === state.chosen);
  return [
    element(
      "button",
      { class: "small", "data-key": `show ${id}`, "aria-pressed": pressed, click: choose },
      `${id}. ${caption.title}`,
    ),
    element(
      "button",
      { class: "small", "data-key": `remove ${id}`, "aria-label": `Remove scenario ${id}`, click: remove },
      "✕",
    ),
    ...[isOfOther && file, ...caption.changes].filter(Boolean).map((line) => element("small", {}, line)),
  ];
}

function showComparison() {
  const line = (title, contentOf, tag = "td") =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, title),
      state.scenarios.map((scenario) =>
        element(tag, { class: scenario.id === state.chosen ? "chosen" : undefined }, contentOf(scenario)),
      ),
    );
  const answerLine = (title, contentOf) =>
    line(title, (scenario) => scenario.answer && contentOf(scenario.answer, baselineOf(scenario)));
  const any = (key) => state.scenarios.some(({ answer }) => answer?.[key]);
  const crews = crewsCompared();
  const toggle = () => {
    showsAllCrews = !showsAllCrews;
    showComparison();
  };
  const more = element(
    "button",
    { class: "small", "data-key": "crews", click: toggle },
    showsAllCrews ? "Fewer crews" : `All ${crews.length} crews`,
  );
  redraw(
    byId("comparison"),
    element("thead", {}, line("", scenarioHeading, "th")),
    element(
      "tbody",
      {},
      line("Answer", statusOf),
      any("finish") && answerLine("Finish", finishCell),
      any("dated") && answerLine("Length", ({ length }) => length),
      any("late") && answerLine("Late tasks", lateCell),
      any("overloads") && answerLine("Overloads left", ({ overloads }) => String(overloads ?? "")),
      any("cost") && answerLine("Cost of the crews", ({ cost }) => cost),
      (showsAllCrews ? crews : crews.slice(0, MOST_CREW_ROWS)).map(({ id, name }) =>
        answerLine(name, (answer, base) => crewCell(id, answer, base)),
      ),
      crews.length > MOST_CREW_ROWS && line(more, () => ""),
    ),
  );
}
