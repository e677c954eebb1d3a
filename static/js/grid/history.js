// Undo and redo. A step is a list of `{cell, before, after}`.

const DEPTH = 200;

export class History {
  #done = [];
  #undone = [];

  record(step) {
    this.#done = [...this.#done.slice(1 - DEPTH), step];
    this.#undone = [];
  }

  /** The `[cell, entry]` pairs that take the last step back. */
  undo() {
    return this.#move(this.#done, this.#undone).map(({ cell, before }) => [cell, before]);
  }

  redo() {
    return this.#move(this.#undone, this.#done).map(({ cell, after }) => [cell, after]);
  }

  /** Someone else has changed these cells, and undoing our own steps must not wipe that out. */
  forget(cells) {
    const without = (steps) =>
      steps.map((step) => step.filter(({ cell }) => !cells.has(cell))).filter((step) => step.length);
    this.#done = without(this.#done);
    this.#undone = without(this.#undone);
  }

  #move(from, to) {
    const step = from.pop();
    if (step) to.push(step);
    return step ?? [];
  }
}
