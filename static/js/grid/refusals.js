// Lists the cells that the server would not take, each with its reason and a way out.

import { placeName } from "./cells.js";

const MOST_LISTED = 5;

/** `panel` is the `.rota-refusals` element of templates/grid/grid.html. */
export function listRefusals(panel, queue, { goTo, insist }) {
  const rows = [...queue.refused].slice(0, MOST_LISTED).map(([cell, { entry, reason, stale }]) => {
    const row = panel.querySelector("template").content.cloneNode(true);
    const part = (name) => row.querySelector(`[data-part=${name}]`);
    part("place").textContent = placeName(cell);
    part("place").addEventListener("click", () => goTo(cell));
    part("reason").textContent = reason;
    part("typed").textContent = entry.text || "–";
    part("clash").hidden = part("insist").hidden = !stale;
    part("insist").addEventListener("click", () => insist(cell, entry));
    part("discard").addEventListener("click", () => {
      queue.dismiss(cell);
      goTo(cell);
    });
    return row;
  });
  panel.querySelector("ul").replaceChildren(...rows);
  panel.querySelector("[data-part=count]").textContent = queue.refused.size;
  panel.querySelector("[data-part=discard-all]").onclick = () => {
    for (const cell of [...queue.refused.keys()]) queue.dismiss(cell);
  };
  panel.hidden = !rows.length;
}
