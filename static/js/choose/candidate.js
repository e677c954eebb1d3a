// Click a cell to read what it holds and, if it refuses a request, to ask why.

import { placeName } from "../grid/cells.js";

const note = document.getElementById("cell-note");

document.addEventListener("click", ({ target }) => {
  if (target.closest("#cell-note, [data-cells]")) return;
  for (const pointed of document.querySelectorAll("[data-pointed]")) pointed.removeAttribute("data-pointed");
  const cell = target.closest("#roster td[title]");
  note.hidden = !cell;
  if (!cell) return;
  cell.setAttribute("data-pointed", "");
  const place = cell.id ? [placeName(cell)] : [];
  note.querySelector("span").textContent = [...place, ...cell.title.split("\n")].join(" · ");
  const refusal = cell.id && document.querySelector(`[data-for="${cell.id}"]`);
  Object.assign(note.querySelector("button"), { hidden: !refusal, value: refusal?.value ?? "" });
});
