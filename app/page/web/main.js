// Starts the page, and asks for news while any scenario is unfinished.

let poll;
let comparedAs;

function showScenarios(scenarios) {
  state.scenarios = scenarios;
  if (!scenarios.some(({ id }) => id === state.chosen)) state.chosen = scenarios.at(-1)?.id;
  byId("scenarios").hidden = scenarios.length === 0;
  // Drawing it anew at each poll would take its buttons from under the pointer.
  const look = JSON.stringify([state.plan.id, state.chosen, scenarios.map((one) => [one.id, one.state])]);
  if (look !== comparedAs) showComparison();
  comparedAs = look;
  showAnswer(scenarios.find(({ id }) => id === state.chosen));
  clearTimeout(poll);
  if (scenarios.every((one) => one.state === "done")) return;
  const again = () => refreshScenarios().catch((error) => showProblem(byId("problem"), error.message));
  poll = setTimeout(again, 200);
}

async function refreshScenarios() {
  showScenarios(await request("scenarios"));
}

async function quit() {
  const warning = "Quit Crewline? Scenarios that you have not downloaded will be lost.";
  if (state.scenarios.length > 0 && !window.confirm(warning)) return;
  clearTimeout(poll);
  await request("quit", null);
  const farewell = element("section", {}, "Crewline has ended. You can close this tab.");
  document.querySelector("main").replaceChildren(farewell);
  byId("quit").hidden = byId("open-another").hidden = true;
}

listenForFiles();
listenToQuestion();
byId("quit").onclick = () => attempt("", quit);
byId("stop").onclick = () =>
  attempt("", async () => showScenarios(await request(`scenarios/${state.chosen}/stop`, null)));

attempt("", async () => {
  const [about, plan] = await Promise.all([request("about"), request("plan")]);
  state.uploadLimit = about.uploadLimit;
  byId("limit").textContent = about.uploadLimit / 2 ** 20;
  showPlan(plan);
  await refreshScenarios();
  if (plan.notice) throw new Error(plan.notice);
});
