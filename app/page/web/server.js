// Talking to the program. Paths are relative, so each request carries the secret in the address.

const state = { plan: {}, scenarios: [], chosen: null, uploadLimit: 0 };

/** Posts `body` if there is one. Throws an Error with the program's own message. */
async function request(path, body) {
  const content = body instanceof Blob ? body.slice(0, body.size, "") : JSON.stringify(body);
  let response;
  try {
    response = await fetch(path, body === undefined ? {} : { method: "POST", body: content });
  } catch {
    throw new Error(
      body instanceof Blob
        ? "The file could not be sent. It may be a folder, or Crewline may have been closed."
        : "Crewline has been closed. Start it again to go on.",
    );
  }
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function showProblem(place, message) {
  place.textContent = message ?? "";
  place.hidden = !message;
  if (message) place.scrollIntoView({ block: "nearest" });
}

/** Runs the action under a notice of what is going on, and shows what it throws at `place`. */
async function attempt(notice, action, place = byId("problem")) {
  showProblem(place, null);
  byId("busy").textContent = notice;
  try {
    await action();
  } catch (error) {
    showProblem(place, error.message);
  } finally {
    byId("busy").textContent = "";
  }
}

/** Replaces a node's children, and gives the focus to the new control with the old one's key. */
function redraw(node, ...children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  node.replaceChildren(...children.flat().filter(Boolean));
  if (key) node.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
