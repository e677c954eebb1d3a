// The draft: the grid's editor, with swaps, pins, and figures that follow every change.

import { addressOf } from "./grid/cells.js";
import { GridEditor } from "./grid/editor.js";
import { send } from "./http.js";
import { SaveStatus } from "./status.js";

const holder = document.getElementById("draft");
const status = new SaveStatus();

let lastCall = Promise.resolve();

/** Edits and pins take turns, so that an older answer is never drawn over a newer one. */
function post(url, body) {
  const call = async () => show(await send(url, body));
  lastCall = lastCall.then(call, call);
  return lastCall;
}

const drawn = new Map();

function show(answer) {
  document.querySelector("[name=replaces]").value = answer.revision;
  for (const panel of document.querySelectorAll("[data-panel]")) {
    const html = answer.panels[panel.dataset.panel];
    if (drawn.get(panel) === html) continue; // or a screen reader would say it all again
    drawn.set(panel, html);
    const groups = () => [...panel.querySelectorAll("details")];
    const wasOpen = new Map(groups().map((group) => [group.dataset.keeps, group.open]));
    panel.innerHTML = html;
    for (const group of groups()) group.open = wasOpen.get(group.dataset.keeps) ?? group.open;
  }
  return answer;
}

/** A command that pins, or unpins, the cells that `choose(selection)` gives once all is saved. */
const pin = (choose, isPinned = () => true) => async function attempt() {
  const chosen = choose(editor.selection);
  if (!(await editor.settled())) return;
  const cells = chosen();
  status.saving();
  try {
    const { grid } = await post(holder.dataset.pinsUrl, { cells: cells.map(addressOf), pinned: isPinned(cells) });
    editor.refresh(grid);
    status.saved();
  } catch (error) {
    status.failed(error.message, attempt);
  }
};

const selected = ({ block }) => () => block.flat();
const wholeNurses = ({ cells, bounds: { top, bottom } }) => () => cells.slice(top, bottom + 1).flat();
const wholeDays = ({ cells, bounds: { left, right } }) => () => cells.flatMap((row) => row.slice(left, right + 1));
const edited = ({ cells }) => () => cells.flat().filter((cell) => cell.matches(".differs"));

let held = null; // the first side of a swap, until the second is chosen
let swaps = 0;

function hold(block) {
  for (const cell of held?.flat() ?? []) cell.removeAttribute("data-pointed");
  held = block;
  for (const cell of held?.flat() ?? []) cell.setAttribute("data-pointed", "");
  document.querySelector("[data-command=swap]").ariaPressed = Boolean(held);
  document.getElementById("swap-hint").hidden = !held;
  document.getElementById("swap-misfit").hidden = true;
}

/** Hold the selection; then exchange it with a block of its shape that begins at the new one. */
function swap() {
  const { block, cells, bounds } = editor.selection;
  if (!held) return hold(block);
  if (held[0][0] === block[0][0]) return hold(null);
  const pairs = held.flatMap((row, r) => row.map((cell, c) => [cell, cells[bounds.top + r]?.[bounds.left + c]]));
  if (pairs.some(([, other]) => !other || held.flat().includes(other))) {
    document.getElementById("swap-misfit").hidden = false;
    return;
  }
  hold(null);
  swaps += 1;
  const entry = (cell) => ({ ...editor.entryOf(cell), swap: swaps });
  editor.change(pairs.flatMap(([one, other]) => [[one, entry(other)], [other, entry(one)]]));
}

const editor = new GridEditor(holder.querySelector(".rota"), {
  status,
  save: (changes) => post(holder.dataset.cellsUrl, { changes }),
  commands: {
    swap,
    "Alt+s": swap,
    Enter: () => (held ? swap() : editor.run("open")),
    Escape: () => (held ? hold(null) : editor.selection.move(0, 0)),
    pin: pin(selected),
    unpin: pin(selected, () => false),
    "Alt+p": pin(selected, (cells) => !cells.every((cell) => cell.matches(".pinned"))),
    "pin-nurses": pin(wholeNurses),
    "pin-days": pin(wholeDays),
    "pin-edits": pin(edited),
  },
});

holder.addEventListener("click", (event) => held && event.target.closest("tbody td[id], tbody th, th[data-date]") && swap());

// Publishing or regenerating straight after a change has to wait for it, or would go without it.
document.addEventListener("click", async (event) => {
  const control = event.target.closest("a[href]:not([data-cells]), form button");
  if (!control || !document.querySelector(".save-status[data-state=saving]")) return;
  event.preventDefault();
  await editor.settled();
  await lastCall.catch(() => {}); // the status says why
  await new Promise((resolve) => setTimeout(resolve)); // and is set just after the call ends
  if (document.querySelector(".save-status[data-state=saved]")) control.click();
});
