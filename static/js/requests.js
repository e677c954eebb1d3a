// The request grid: the editor, with priorities and a form for what is awkward to type.

import { addressOf } from "./grid/cells.js";
import { GridEditor } from "./grid/editor.js";
import { send } from "./http.js";
import { openDetails } from "./request-details.js";

const PRIORITIES = ["low", "normal", "high", "must"];
const FIXED_KINDS = ["leave", "duty"];

const holder = document.getElementById("requests");

/** The requests in a cell, as wards/request_cells.py writes them. */
const requestsIn = (cell) => JSON.parse(editor.entryOf(cell).value || "[]");

async function save(changes) {
  const answer = await send(holder.dataset.save, { changes });
  document.getElementById("check").dispatchEvent(new Event("saved"));
  return answer;
}

/** A command that gives each selected wish the priority `choose(its priority)`. */
const prioritise = (choose) => async () => {
  const cells = editor.selection.block.flat();
  await editor.settled(); // only the server can read what has just been typed
  const isWish = ({ kind }) => !FIXED_KINDS.includes(kind);
  const changed = (request) => (isWish(request) ? { ...request, priority: choose(request.priority ?? "normal") } : request);
  editor.change(
    cells
      .filter((cell) => requestsIn(cell).some(isWish))
      .map((cell) => [cell, { text: editor.entryOf(cell).text, value: JSON.stringify(requestsIn(cell).map(changed)) }]),
  );
};

// An exact weight steps from "normal".
const step = (by) => (priority) => PRIORITIES[PRIORITIES.indexOf(PRIORITIES.includes(priority) ? priority : "normal") + by] ?? priority;

async function open() {
  const { active, block } = editor.selection;
  await editor.settled();
  openDetails(block, requestsIn(active), (entry) => editor.change(block.flat().map((cell) => [cell, entry])));
}

const editor = new GridEditor(holder.querySelector(".rota"), {
  save,
  commands: {
    ...Object.fromEntries(PRIORITIES.map((priority) => [priority, prioritise(() => priority)])),
    "!": prioritise(step(+1)),
    "?": prioritise(step(-1)),
    open,
  },
});

// The leave form starts from what is selected.
document.querySelector("[data-opens=leave]").addEventListener("click", () => {
  if (!holder.querySelector("[aria-selected]")) return;
  const [row] = editor.selection.block;
  const fields = document.querySelector("#leave form").elements;
  fields["leave-nurse"].value = addressOf(row[0]).nurse;
  fields["leave-first"].value = addressOf(row[0]).date;
  fields["leave-last"].value = addressOf(row.at(-1)).date;
});
