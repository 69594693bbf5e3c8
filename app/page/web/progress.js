// A search while it runs: the best answer and the bound, closing in on each other.

const GOAL_NAMES = {
  lateness: "Meeting the due dates",
  makespan: "Bringing the finish forward",
  resource_cost: "Making the crews cheaper",
  priority: "Starting urgent tasks first",
  change: "Moving as little as possible",
};

function historyLines(history, seconds) {
  const [left, right, top, bottom] = [110, 895, 10, 140];
  const [first, last] = [history[0], history.at(-1)];
  // The first bounds are far too low to share a scale with the rest.
  const low = history.find(({ bound }) => last.bound - bound <= first.best - last.bound);
  const x = (time) => left + ((right - left) * time) / Math.max(seconds, 0.001);
  const y = (value) =>
    Math.min(bottom, bottom - ((bottom - top) * (value - low.bound)) / (first.best - low.bound || 1));
  const line = (key) => {
    const steps = history.map((point) => `H${x(point.seconds)}V${y(point[key])}`).join("");
    return shape("path", { class: key, d: `M${x(first.seconds)} ${y(first[key])}${steps}H${right}` });
  };
  const label = (text, height) => shape("text", { x: 0, y: height + 4 }, text);
  return [line("best"), line("bound"), label(first.bestText, top), label(low.boundText, bottom)];
}

function showProgress({ progress, history, timeLimit, kind, objective, state: stage }) {
  const place = byId("progress");
  const seconds = progress?.seconds ?? 0;
  Object.assign(place.querySelector("progress"), { max: timeLimit, value: seconds });
  const doing = kind === "solve" && progress ? GOAL_NAMES[progress.goal] : "Searching";
  byId("elapsed").textContent =
    stage === "waiting" ? "Waiting for its turn" : `${doing}: ${seconds.toFixed(0)} s of ${timeLimit} s`;
  const last = history.at(-1);
  const [best, bound] =
    objective === "makespan"
      ? ["Best finish so far", "No plan can finish before"]
      : ["Cheapest so far", "No crews can cost less than"];
  redraw(
    place.querySelector("dl"),
    last && [
      figure(best, last.bestText, undefined, "the solid line"),
      figure(bound, last.boundText, undefined, "the dashed line"),
      figure("Room left to improve", last.gap, undefined, "at most"),
    ],
  );
  const chart = place.querySelector("svg");
  chart.toggleAttribute("hidden", !last);
  redraw(chart, last ? historyLines(history, seconds) : []);
}
