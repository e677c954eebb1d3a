// Sends changed cells to the server, one batch at a time, and keeps them until they are saved.

import { addressOf, savedEntry } from "./cells.js";

const RETRY_MS = 5000;
const BATCH_CELLS = 500; // so that a huge paste neither times out nor holds the ward's lock for long

export class SaveQueue {
  #waiting = new Map(); // cell -> entry, not yet saved
  #refused = new Map(); // cell -> {entry, reason, stale}
  #sending = null;
  #timer;
  #options;

  /** `onAnswer(answer, cells)` redraws; `onChange()` is told when the refusals may differ. */
  constructor({ save, status, onAnswer, onChange }) {
    this.#options = { save, status, onAnswer, onChange };
    window.addEventListener("online", () => this.flush());
    window.addEventListener("beforeunload", (event) => {
      if (this.#waiting.size) event.preventDefault();
    });
  }

  get refused() {
    return this.#refused;
  }

  isWaiting(cell) {
    return this.#waiting.has(cell);
  }

  /** What the cell shows: what was typed into it, until the server has taken it. */
  entryOf(cell) {
    const refusal = this.#refused.get(cell);
    return this.#waiting.get(cell) ?? (refusal && !refusal.stale ? refusal.entry : savedEntry(cell));
  }

  add(entries) {
    for (const [cell, entry] of entries) {
      this.#refused.delete(cell);
      this.#waiting.set(cell, { ...entry });
      show(cell, "waiting", entry.text);
    }
    this.#options.onChange();
    this.flush();
  }

  dismiss(cell) {
    this.#refused.delete(cell);
    show(cell, null);
    this.#options.onChange();
    if (!this.#waiting.size) this.#report();
  }

  /** Send what is waiting. Resolves, to whether nothing waits any more, when that is done. */
  async flush() {
    if (this.#waiting.size) this.#sending ??= this.#drain().finally(() => (this.#sending = null));
    await this.#sending;
    return !this.#waiting.size;
  }

  async #drain() {
    const { status } = this.#options;
    clearTimeout(this.#timer);
    status.saving();
    try {
      while (this.#waiting.size) await this.#send(new Map([...this.#waiting].slice(0, BATCH_CELLS)));
      this.#report();
    } catch (error) {
      for (const [cell, entry] of this.#waiting) show(cell, "failed", entry.text);
      status.failed(error.message, () => this.flush());
      if (error.status === 0 || error.status > 500) this.#timer = setTimeout(() => this.flush(), RETRY_MS);
    }
  }

  async #send(batch) {
    const changes = [...batch].map(([cell, entry]) => ({ ...addressOf(cell), ...entry, was: savedEntry(cell).value }));
    const answer = await this.#options.save(changes);
    const refusals = new Map((answer.refused ?? []).map((refusal) => [keyOf(refusal), refusal]));
    const taken = new Set();
    for (const [cell, sent] of batch) {
      const refusal = refusals.get(keyOf(addressOf(cell)));
      const entry = this.#waiting.get(cell);
      if (!refusal) taken.add(cell);
      // What was typed since is sent next, unless it too was typed over someone else's change.
      if (entry !== sent && !refusal?.stale) continue;
      this.#waiting.delete(cell);
      if (refusal) this.#refused.set(cell, { ...refusal, entry });
      show(cell, refusal && (refusal.stale ? "stale" : "failed"), entry.text);
    }
    this.#options.onAnswer(answer, taken);
    this.#options.onChange();
  }

  #report() {
    if (this.#refused.size) this.#options.status.failed("");
    else this.#options.status.saved();
  }
}

const keyOf = ({ nurse, date }) => `${date} ${nurse}`;

function show(cell, state, text) {
  if (state) {
    Object.assign(cell.dataset, { state, typed: text });
  } else {
    delete cell.dataset.state;
    delete cell.dataset.typed;
  }
}
