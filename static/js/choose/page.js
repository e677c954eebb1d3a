// A run's page. It follows the search, and asks for new cards whenever her priorities change.

import { send } from "../http.js";
import { Archive } from "./archive.js";
import { Parallel } from "./parallel.js";
import { Preference } from "./preference.js";
import { Scatter } from "./scatter.js";
import { Table } from "./table.js";

// Quick until there is something to look at, then calm enough to read.
const [FIRST_POLL_MS, POLL_MS, RETRY_MS] = [250, 1000, 3000];

const part = (id) => document.getElementById(id);
const run = part("run");
const archive = new Archive();

const preference = new Preference(part("preference"), () => {
  history.replaceState(null, "", withQuery(location.pathname));
  refresh();
});

const withQuery = (path) => (preference.query.size ? `${path}?${preference.query}` : path);
const links = {
  candidate: (id) => withQuery(run.dataset.candidate.replace("/0/", `/${id}/`)),
  compare: (one, other) => withQuery(run.dataset.compare.replace("/1/", `/${other}/`).replace("/0/", `/${one}/`)),
};
const open = (point) => point && location.assign(links.candidate(point.id));

new Scatter(part("scatter"), archive, open);
new Parallel(part("parallel"), archive, open, (axis) => preference.limitOf(axis));
new Table(part("archive"), archive, links);

let [isAsking, isOutdated, timer] = [false, false, undefined];

/** One call at a time. What changes meanwhile is asked for as soon as it ends. */
async function refresh({ poll = false } = {}) {
  isOutdated ||= !poll;
  if (isAsking) return;
  clearTimeout(timer);
  const query = preference.query;
  query.set("seen", archive.revision);
  if (archive.selected) query.set("selected", archive.selected);
  if (!isOutdated) query.set("poll", "");
  [isAsking, isOutdated] = [true, false];
  run.ariaBusy = !query.has("poll");
  try {
    const state = await send(`${run.dataset.state}?${query}`);
    await handsOff();
    show(state);
    if (isOutdated) timer = setTimeout(refresh);
    else if (state.active) follow();
    run.ariaBusy = isOutdated;
    part("failure").hidden = true;
  } catch (error) {
    if (error.status === undefined) throw error;
    Object.assign(part("failure"), { hidden: false, textContent: error.message });
    if (error.status === 0 || error.status > 500) timer = setTimeout(refresh, RETRY_MS);
  } finally {
    isAsking = false;
  }
}

function follow() {
  timer = setTimeout(() => refresh({ poll: true }), archive.points.length ? POLL_MS : FIRST_POLL_MS);
}

function show(state) {
  if (part("status")) fill("status", state.progress);
  if (!state.active && part("stop")) finish();
  if (state.cards === undefined) return;
  fill("cards", state.cards);
  fill("summary", state.summary);
  if (state.selected) fill("selected", state.selected);
  update(state);
}

/** The period has moved on a step, and its list of runs has changed. Stop goes once that is drawn. */
async function finish() {
  const heading = { target: ".period-heading", select: ".period-heading", swap: "outerHTML" };
  await htmx.ajax("GET", location.href, heading).catch(() => {}); // ../page.js tells of a failure
  part("stop")?.remove();
}

function update(state) {
  part("explore").hidden = (state.archive ?? archive).points.length < 2;
  archive.update(state);
  preference.offerLimits(archive.figures);
}

const filled = new Map();

/** Redraw a part if it has changed, and give the focus to what has taken its holder's place. */
function fill(id, html) {
  if (filled.get(id) === html) return;
  filled.set(id, html);
  const controls = () => [...part(id).querySelectorAll("a, button")];
  const focused = controls().indexOf(document.activeElement);
  part(id).innerHTML = html;
  controls()[focused]?.focus({ preventScroll: true });
}

// A link that is replaced between the press and the release of a click is never followed.
let release = Promise.resolve();
const handsOff = () => release;
document.addEventListener("pointerdown", ({ target }) => {
  if (!target.closest("#cards, #selected, #archive")) return;
  release = new Promise((resolve) => {
    for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => setTimeout(resolve), { once: true });
  });
});

archive.addEventListener("select", () => {
  part("spoken").textContent = archive.describe(archive.selectedPoint);
  refresh();
});
part("weighted").addEventListener("change", ({ target }) => (archive.weighted = target.checked));

update(JSON.parse(part("state").textContent));
if ("active" in run.dataset) follow();
