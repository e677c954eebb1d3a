// The tab-separated text that spreadsheets put on the clipboard, and where it lands.

import { nurseName } from "./cells.js";

// A cell is quoted if it holds a tab, a line break or a quote, which is then doubled.
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/y;

/** Rows of cell texts. Spreadsheets end the last row with a line break, which adds no row. */
export function readBlock(text) {
  const rows = [[]];
  const body = text.replace(/(\r\n|\r|\n)$/, "");
  CELL.lastIndex = 0;
  for (;;) {
    const [, quoted, plain, ending] = CELL.exec(body);
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (!ending) return rows;
    if (ending !== "\t") rows.push([]);
  }
}

/** A leading space keeps a spreadsheet from reading "-N" as a formula. `readBlock` trims it. */
export function writeBlock(rows) {
  const inert = (text) => (/^[=+\-@]/.test(text) ? ` ${text}` : text);
  const quoted = (text) => (/["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => row.map((text) => quoted(inert(text))).join("\t")).join("\n") + "\n";
}

/**
 * Pair each entry of a block with its cell, and count those that have none. A block repeats to
 * fill a larger selection. Rows that begin with names go to those nurses, in whatever order.
 */
export function placeBlock(block, { cells, bounds: { top, bottom, left, right } }) {
  const plain = (name) => name.trim().toLowerCase();
  const rowOf = new Map(cells.map((row, index) => [plain(nurseName(row[0])), index]));
  // A name as short as "E" is more likely a shift's code.
  const byName = block.some(([{ text }]) => text.length > 2 && rowOf.has(plain(text)));
  const size = (selected, given) => (selected % given ? given : selected);
  const rows = byName
    ? block.map(([name, ...given]) => [rowOf.get(plain(name.text)), given])
    : Array.from({ length: size(bottom - top + 1, block.length) }, (_, index) => [top + index, block[index % block.length]]);
  const entries = [];
  let leftOut = 0;
  for (const [row, given] of rows.filter(([, given]) => given.length)) {
    for (let index = 0; index < size(right - left + 1, given.length); index++) {
      const [cell, entry] = [cells[row]?.[left + index], given[index % given.length]];
      if (cell) entries.push([cell, entry]);
      else if (entry.text) leftOut++;
    }
  }
  return { entries, leftOut };
}
