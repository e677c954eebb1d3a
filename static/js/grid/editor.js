// Makes a rendered grid work like a spreadsheet. What a cell means is left to the server.

import { SaveStatus } from "../status.js";
import { placeName, redraw } from "./cells.js";
import { placeBlock, readBlock, writeBlock } from "./clipboard.js";
import { History } from "./history.js";
import { SaveQueue } from "./queue.js";
import { listRefusals } from "./refusals.js";
import { Selection } from "./selection.js";

const EMPTY = { text: "", value: "" };

// The keys that end typing, and the rows and columns by which each moves on.
const LEAVING = { Enter: [1, 0], Tab: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class GridEditor {
  selection;
  #root;
  #table;
  #queue;
  #commands;
  #history = new History();
  #input = null;
  #copied = null;

  /**
   * `save(changes)` gets `[{nurse, date, text, value, was}]`. It resolves to `{grid, refused}`: the
   * grid rendered afresh, and `[{nurse, date, reason, stale}]` for the changes not taken.
   *
   * `commands` maps a key ("Ctrl+Enter") or a name to a function of this editor. A button with
   * `data-command` runs one, and a button with `data-types` enters its text in the selection.
   */
  constructor(root, { save, commands = {}, status = new SaveStatus() }) {
    this.#root = root;
    this.#table = root.querySelector("table");
    this.selection = new Selection(this.#table);
    this.#queue = new SaveQueue({
      save,
      status,
      onAnswer: (answer, taken) => this.#redraw(answer.grid, taken),
      onChange: () => this.#listRefusals(),
    });
    this.#commands = { ...this.#standardCommands(), ...commands };
    this.#table.addEventListener("keydown", (event) => this.#key(event));
    this.#table.addEventListener("dblclick", (event) => event.target.closest("td[id]") && !this.#input && this.run("open"));
    this.#table.addEventListener("grid:select", () => this.#describe());
    for (const name of ["copy", "cut", "paste"]) {
      document.addEventListener(name, (event) => this.#clipboard(event));
    }
    document.addEventListener("click", (event) => {
      const button = event.target.closest("[data-command], [data-types]");
      if (!button) return;
      this.selection.focus();
      if (button.dataset.command) this.run(button.dataset.command);
      else this.fill({ text: button.dataset.types });
    });
  }

  run(command) {
    this.#commands[command](this);
  }

  entryOf(cell) {
    return this.#queue.entryOf(cell);
  }

  /** Change cells as one step that can be undone. Takes `[cell, entry]` pairs. */
  change(entries) {
    const step = entries
      .map(([cell, after]) => ({ cell, before: this.entryOf(cell), after }))
      .filter(({ before, after }) => (after.value === undefined ? after.text !== before.text : after.value !== before.value));
    if (!step.length) return;
    this.#history.record(step);
    this.#queue.add(step.map(({ cell, after }) => [cell, after]));
  }

  fill(entry) {
    this.change(this.selection.block.flat().map((cell) => [cell, entry]));
  }

  /** Resolves, to whether all was sent, once no save is under way. */
  settled() {
    return this.#queue.flush();
  }

  /** Show a grid that the server rendered after a change that was made some other way. */
  refresh(html) {
    this.#redraw(html, new Set());
  }

  goTo(cell) {
    this.selection.select(this.selection.placeOf(cell));
    this.selection.reveal();
  }

  #standardCommands() {
    const fillFrom = (source) => () =>
      this.change(this.selection.block.flatMap((row, r, block) => row.map((cell, c) => [cell, this.entryOf(source(block, r, c))])));
    const named = {
      undo: () => this.#restore(this.#history.undo()),
      redo: () => this.#restore(this.#history.redo()),
      clear: () => this.fill(EMPTY),
      open: () => this.run("F2"),
    };
    return {
      ...named,
      "Ctrl+z": named.undo,
      "Ctrl+y": named.redo,
      "Ctrl+Shift+z": named.redo,
      "Ctrl+d": fillFrom((block, _row, column) => block[0][column]),
      "Ctrl+r": fillFrom((block, row) => block[row][0]),
      Delete: named.clear,
      Backspace: named.clear,
      Enter: () => this.run("open"),
      F2: () => this.#type(this.entryOf(this.selection.active).text, { amending: true }),
      Escape: () => this.selection.move(0, 0),
    };
  }

  #key(event) {
    if (event.target.matches("input")) return;
    const command = keyName(event);
    // AltGr, which types # on many keyboards, arrives as Ctrl and Alt together.
    const isCharacter = /^\S$/u.test(event.key) && !event.metaKey && (!event.ctrlKey || event.altKey);
    if (Object.hasOwn(this.#commands, command)) this.run(command);
    else if (isCharacter) this.#type(event.key);
    else if (!this.selection.navigate(event)) return;
    event.preventDefault();
  }

  /** Open a field over the active cell. While amending, left and right move within the text. */
  #type(text, { amending = false } = {}) {
    const cell = this.selection.active;
    const input = Object.assign(document.createElement("input"), { value: text, ariaLabel: placeName(cell), autocomplete: "off", spellcheck: false });
    const finish = (keep) => {
      if (this.#input !== input) return;
      this.#input = null;
      if (document.activeElement === input) this.selection.focus();
      input.remove();
      if (keep) this.fill({ text: input.value.trim() });
    };
    input.addEventListener("blur", () => finish(true));
    input.addEventListener("keydown", (event) => {
      const move = amending && /Left|Right/.test(event.key) ? undefined : LEAVING[event.key];
      if (event.isComposing || (!move && event.key !== "Escape")) return;
      event.preventDefault();
      finish(Boolean(move));
      const backwards = event.shiftKey && !event.key.startsWith("Arrow");
      if (move) this.selection.move(...move.map((by) => (backwards ? -by : by)));
    });
    this.selection.reveal();
    this.#input = input;
    cell.append(input);
    input.focus({ preventScroll: true });
  }

  #restore(entries) {
    if (!entries.length) return;
    this.#queue.add(entries);
    this.goTo(entries[0][0]);
  }

  #clipboard(event) {
    if (!this.#table.contains(document.activeElement) || this.#input) return;
    event.preventDefault();
    if (event.type === "paste") {
      const text = event.clipboardData.getData("text/plain");
      if (!text) return;
      // Our own copy is pasted whole, with what its text leaves out.
      const isOurs = text.replaceAll("\r\n", "\n") === this.#copied?.text;
      this.#paste(isOurs ? this.#copied.entries : readBlock(text).map((row) => row.map((text) => ({ text }))));
      return;
    }
    const entries = this.selection.block.map((row) => row.map((cell) => this.entryOf(cell)));
    this.#copied = { entries, text: writeBlock(entries.map((row) => row.map(({ text }) => text))) };
    event.clipboardData.setData("text/plain", this.#copied.text);
    if (event.type === "cut") this.fill(EMPTY);
  }

  #paste(block) {
    const { entries, leftOut } = placeBlock(block, this.selection);
    this.change(entries);
    const warning = this.#root.querySelector(".rota-left-out");
    warning.hidden = !leftOut;
    warning.querySelector("strong").textContent = leftOut;
  }

  #redraw(html, taken) {
    // A cell that is being changed keeps the value that its editor saw, so a clash is noticed.
    const isTyping = (cell) => this.#input && cell.hasAttribute("aria-selected");
    const isHeld = (cell) => !taken.has(cell) && (this.#queue.isWaiting(cell) || isTyping(cell));
    const changed = redraw(this.#table, html, isHeld);
    this.#history.forget(new Set([...changed].filter((cell) => !taken.has(cell))));
    this.#describe();
  }

  #listRefusals() {
    listRefusals(this.#root.querySelector(".rota-refusals"), this.#queue, {
      goTo: (cell) => this.goTo(cell),
      insist: (cell, entry) => {
        this.#queue.dismiss(cell);
        this.change([[cell, entry]]);
        this.goTo(cell);
      },
    });
  }

  /** Titles cannot be reached by keyboard or by touch, so the active cell's is spelt out. */
  #describe() {
    const cell = this.selection.active;
    const line = this.#root.querySelector(".rota-description");
    line.textContent = [placeName(cell), ...cell.title.split("\n")].filter(Boolean).join(" · ");
  }
}

/** Such as "Ctrl+Shift+z". A sign such as "!" has no Shift in its name, as keyboards differ. */
function keyName(event) {
  const isSign = /^[^\p{L}\s]$/u.test(event.key);
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && !isSign && "Shift"];
  return [...held.filter(Boolean), key].join("+");
}
