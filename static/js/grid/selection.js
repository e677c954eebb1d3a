// The active cell and the selected range of a grid, moved by keys and by the mouse.

const PAGE_ROWS = 10;

const clamp = (value, last) => Math.max(0, Math.min(value, last));

export class Selection {
  /** The day cells, as `cells[row][column]`. */
  cells;
  #table;
  #anchor = { row: 0, column: 0 };
  #head = this.#anchor;
  #marked = [];

  constructor(table) {
    this.#table = table;
    this.cells = [...table.tBodies[0].rows].map((row) => [...row.querySelectorAll("td[id]")]);
    table.setAttribute("role", "grid");
    table.setAttribute("aria-multiselectable", "true");
    table.parentElement.removeAttribute("tabindex"); // the cells take the focus in its place
    this.active.tabIndex = 0;
    table.addEventListener("mousedown", (event) => this.#press(event));
    table.addEventListener("focusin", () => this.#marked.length || this.#mark());
  }

  /** The cell that has the focus. As in a spreadsheet, it stays put while a range grows. */
  get active() {
    return this.cells[this.#anchor.row][this.#anchor.column];
  }

  get bounds() {
    const [top, bottom] = [this.#anchor.row, this.#head.row].sort((a, b) => a - b);
    const [left, right] = [this.#anchor.column, this.#head.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  /** The selected cells, row by row. */
  get block() {
    const { top, bottom, left, right } = this.bounds;
    return this.cells.slice(top, bottom + 1).map((row) => row.slice(left, right + 1));
  }

  placeOf(cell) {
    return { row: cell.parentElement.sectionRowIndex, column: cell.cellIndex - 1 };
  }

  select(anchor, head = anchor) {
    this.active.removeAttribute("tabindex");
    this.#anchor = this.#within(anchor);
    this.#head = this.#within(head);
    this.active.tabIndex = 0;
    this.#mark();
    this.focus();
  }

  focus() {
    this.active.focus({ preventScroll: true });
  }

  /** Act on a key that moves or selects. Returns whether it was one. */
  navigate(event) {
    const [first, last] = [0, Infinity];
    const far = event.ctrlKey || event.metaKey;
    const { row, column } = event.shiftKey ? this.#head : this.#anchor;
    const step = far ? Infinity : 1;
    const target = {
      ArrowLeft: { row, column: column - step },
      ArrowRight: { row, column: column + step },
      ArrowUp: { row: row - step, column },
      ArrowDown: { row: row + step, column },
      PageUp: { row: row - PAGE_ROWS, column },
      PageDown: { row: row + PAGE_ROWS, column },
      Home: { row: far ? first : row, column: first },
      End: { row: far ? last : row, column: last },
    }[event.key];
    if (target && !event.altKey) {
      this.select(event.shiftKey ? this.#anchor : target, target);
      this.reveal();
    } else if (event.key === " " && far) {
      this.select({ row: first, column }, { row: last, column });
    } else if (event.key === " " && event.shiftKey) {
      this.select({ row, column: first }, { row, column: last });
    } else if (event.key === "a" && far) {
      this.select({ row: first, column: first }, { row: last, column: last });
    } else {
      return false;
    }
    return true;
  }

  move(rows, columns) {
    this.select({ row: this.#anchor.row + rows, column: this.#anchor.column + columns });
    this.reveal();
  }

  /** Scroll the moving corner into view. The browser alone would leave it under a header. */
  reveal() {
    const cell = this.cells[this.#head.row][this.#head.column];
    const { tHead, tFoot } = this.#table;
    cell.style.scrollMargin = [
      tHead.offsetHeight + parseFloat(getComputedStyle(tHead).top),
      cell.parentElement.lastElementChild.offsetWidth,
      (tFoot?.offsetHeight ?? 0) + this.#table.closest(".rota").querySelector(".rota-alerts").offsetHeight,
      cell.parentElement.firstElementChild.offsetWidth,
    ].map((size) => `${size}px`).join(" ");
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
    cell.removeAttribute("style");
  }

  #within({ row, column }) {
    return { row: clamp(row, this.cells.length - 1), column: clamp(column, this.cells[0].length - 1) };
  }

  #mark() {
    for (const cell of this.#marked) cell.removeAttribute("aria-selected");
    const { top, left } = this.bounds;
    const headers = [this.cells[top][0].parentElement.cells[0], this.#table.tHead.rows[0].cells[left + 1]];
    for (const header of this.#table.querySelectorAll("th.current")) header.classList.remove("current");
    for (const header of headers) header.classList.add("current");
    this.#marked = this.block.flat();
    for (const cell of this.#marked) cell.setAttribute("aria-selected", "true");
    this.#table.dispatchEvent(new CustomEvent("grid:select", { bubbles: true }));
  }

  #press(event) {
    const pressed = event.target.closest("tbody td[id], tbody th, th[data-date]");
    if (!pressed || event.button !== 0 || event.target.matches("input")) return;
    event.preventDefault();
    this.focus(); // ends any typing while its own range is still selected
    const { row, column } = this.placeOf(pressed);
    const from = event.shiftKey ? this.#anchor : { row, column };
    if (pressed.dataset.date) {
      this.select({ row: 0, column: from.column }, { row: Infinity, column });
    } else if (pressed.matches("th")) {
      this.select({ row: from.row, column: 0 }, { row, column: Infinity });
    } else {
      this.select(from, { row, column });
      this.#drag();
    }
  }

  #drag() {
    const dragging = new AbortController();
    const extend = (event) => {
      const cell = event.target.closest("tbody td[id]");
      if (cell) this.select(this.#anchor, this.placeOf(cell));
    };
    this.#table.addEventListener("mouseover", extend, { signal: dragging.signal });
    document.addEventListener("mouseup", () => dragging.abort(), { once: true });
  }
}
