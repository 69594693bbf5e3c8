// Opening a plan, and how it was read.

function findings(title, note, lines) {
  const list = element("ul", { tabindex: 0, "aria-label": title });
  return [
    element("h3", {}, title, element("small", {}, note)),
    fill(list, {}, [lines.map((line) => element("li", {}, line))]),
  ];
}

function figure(title, value, tone, note) {
  const content = [element("b", { class: tone }, value), note && element("small", {}, note)];
  return element("div", {}, element("dt", {}, title), element("dd", {}, content));
}

function planFigures({ start, today }) {
  const overloads = today?.overloads ? today.overloads.toLocaleString("en") : "none";
  return element(
    "dl",
    { class: "figures" },
    start && figure("Planned from", start),
    today && figure("Finish in the file", today.finish),
    today && figure("Overloads in the file", overloads, today.overloads ? "bad" : "good"),
  );
}

function planFindings({ today, warnings, resources }) {
  const faults = today ? today.overloads + today.otherFaults : 0;
  const shown = faults > today?.faults.length ? `The first ${today.faults.length} of ${faults}.` : "";
  const unlimited = resources.length > 0 && resources.every((resource) => !resource.limit);
  const advice = "No resource has a limit yet. Type limits under “Limits and costs” to level it.";
  return [
    unlimited && element("p", { class: "alert ask" }, advice),
    ...(faults > 0 ? findings("What the file’s own dates break", shown, today.faults) : []),
    ...(warnings.length > 0
      ? findings("Assumptions and warnings", "Answers hold for the plan as it was read.", warnings.map(inPageWords))
      : [element("p", { class: "row note" }, "Nothing had to be assumed or left out.")]),
  ];
}

function showReadingChoices({ flags, project }) {
  const isAbout = (text) => text.includes("--encoding");
  byId("encoding").hidden = ![...flags.flat(), ...(project?.warnings ?? [])].some(isAbout);
  for (const chooser of byId("plan").querySelectorAll("[data-flag]")) {
    const own = chooser.dataset.flag;
    chooser.value = flags.find(([flag]) => flag === own)?.[1] ?? "";
    chooser.onchange = () => {
      const others = flags.filter(([flag]) => flag !== own);
      reread(chooser.value ? [...others, [own, chooser.value]] : others);
    };
  }
}

function showPlan(plan) {
  const isNew = plan.id !== state.plan.id;
  state.plan = plan;
  const { project } = plan;
  byId("welcome").hidden = Boolean(plan.id);
  byId("plan").hidden = byId("open-another").hidden = !plan.id;
  byId("steps").classList.toggle("stacked", Boolean(plan.table));
  showQuestion(plan, isNew);
  if (!plan.id) return;
  document.title = `${plan.file} · Crewline`;
  const sheet = plan.table?.sheet ? `, sheet ${plan.table.sheet}` : "";
  const lead = "This table cannot be read yet. Choose below what its columns hold, or mend the file.\n";
  redraw(
    byId("reading"),
    element("p", { class: "name" }, project?.name ?? plan.file),
    project && element("p", { class: "note" }, `${plan.file}${sheet}: ${project.size}`),
    project
      ? planFigures(project)
      : element("p", { class: "alert ask", role: "alert" }, element("b", {}, lead), inPageWords(plan.refusal)),
  );
  showColumns(plan);
  showReadingChoices(plan);
  redraw(byId("findings"), project ? planFindings(project) : []);
}

async function openPlan(path, body) {
  showPlan(await request(path, body));
  showScenarios(state.scenarios);
  window.scrollTo(0, 0);
  byId("plan").querySelector("h2").focus({ preventScroll: true });
}

function openFile(file) {
  return attempt(`Reading ${file.name}…`, () => {
    if (file.size > state.uploadLimit) {
      throw new Error(`${file.name} is larger than the limit of ${state.uploadLimit / 2 ** 20} MiB.`);
    }
    return openPlan(`plan?name=${encodeURIComponent(file.name)}`, file);
  });
}

function listenForFiles() {
  const input = byId("file");
  byId("choose").onclick = byId("open-another").onclick = () => input.click();
  byId("example").onclick = () => attempt("Reading the example…", () => openPlan("example", null));
  input.onchange = async () => {
    if (input.files.length > 0) await openFile(input.files[0]);
    input.value = "";
  };
  for (const name of ["dragover", "dragleave", "drop"]) {
    window.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", name === "dragover");
      if (name !== "drop") return;
      const { files } = event.dataTransfer;
      if (files.length === 1) openFile(files[0]);
      else showProblem(byId("problem"), "Drop one plan at a time.");
    });
  }
}
