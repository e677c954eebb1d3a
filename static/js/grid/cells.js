// Reading and redrawing the cells that scheduling/grid/ renders.
//
// An entry is `{text, value}`. The text is what a person would type. The value is the server's
// exact form of the cell, notes and all, and is missing from an entry that was only typed.

const DRAWN_BY_SERVER = ["class", "title", "data-text", "data-value"];

export function savedEntry(cell) {
  const text = cell.dataset.text ?? "";
  return { text, value: cell.dataset.value ?? text };
}

export function addressOf(cell) {
  const header = cell.closest("table").tHead.rows[0].cells[cell.cellIndex];
  return { nurse: cell.parentElement.dataset.nurse, date: header.dataset.date };
}

export function nurseName(cell) {
  return cell.parentElement.querySelector(".name").textContent;
}

/** "Ada Obi, Mon 4 Jan". */
export function placeName(cell) {
  return `${nurseName(cell)}, ${cell.closest("table").tHead.rows[0].cells[cell.cellIndex].abbr}`;
}

/**
 * Bring a table up to date with a newly rendered one, cell by cell, so that the focus and the
 * selection stay. Cells for which `isHeld` is true are left alone. Returns the cells whose value
 * changed.
 */
export function redraw(table, html, isHeld) {
  const fresh = new DOMParser().parseFromString(html, "text/html").querySelector("table");
  const freshRows = new Map([...fresh.tBodies[0].rows].map((row) => [row.dataset.nurse, row]));
  const changed = new Set();
  for (const row of table.tBodies[0].rows) {
    const freshCells = freshRows.get(row.dataset.nurse)?.cells;
    if (freshCells?.length !== row.cells.length) continue;
    for (const cell of row.querySelectorAll("td")) {
      if (isHeld(cell)) continue;
      const freshCell = freshCells[cell.cellIndex];
      if (savedEntry(cell).value !== savedEntry(freshCell).value) changed.add(cell);
      copy(freshCell, cell);
    }
  }
  if (fresh.tFoot) table.tFoot = fresh.tFoot;
  return changed;
}

function copy(from, to) {
  for (const name of DRAWN_BY_SERVER) {
    const value = from.getAttribute(name);
    if (value === null) to.removeAttribute(name);
    else if (value !== to.getAttribute(name)) to.setAttribute(name, value);
  }
  if (to.innerHTML === from.innerHTML) return;
  // Removing the field that someone is typing in would end her typing.
  for (const child of [...to.childNodes]) if (child.nodeName !== "INPUT") child.remove();
  to.prepend(...from.childNodes);
}
