// What the plots and the table share: the candidates, the axes, and which candidate is selected.

const numbers = new Intl.NumberFormat(document.documentElement.lang, { maximumFractionDigits: 2 });

/** Fires "change" when everything has to be drawn again, and "select" when only the selection does. */
export class Archive extends EventTarget {
  /** Each is `{id, values, rank, mark}`. One that the filters leave out has no rank. */
  points = [];
  selected = null;
  revision;
  #axes = [];
  #weighted = false;

  /** Take in an answer of scheduling/views/runs.py. It has an `archive` only if that has changed. */
  update({ archive, revision, ranked, marks }) {
    if (archive) {
      this.revision = revision;
      this.points = archive.points;
      this.#axes = archive.axes.map((axis, index) => new Axis(axis, index, archive.points));
    }
    const ranks = new Map(ranked.map((id, rank) => [id, rank]));
    for (const point of this.points) {
      point.rank = ranks.get(point.id);
      point.mark = marks.find(({ id }) => id === point.id);
    }
    this.dispatchEvent(new Event("change"));
  }

  /** The ward's figures, or under "Advanced" the weighted penalties. */
  get axes() {
    return this.#axes.filter((axis) => Boolean(axis.weighted) === this.#weighted);
  }

  get figures() {
    return this.#axes.filter((axis) => !axis.weighted);
  }

  set weighted(weighted) {
    this.#weighted = weighted;
    this.dispatchEvent(new Event("change"));
  }

  /** Those that pass the filters, the recommended one first. */
  get passing() {
    return this.points.filter(({ rank }) => rank !== undefined).sort((a, b) => a.rank - b.rank);
  }

  get selectedPoint() {
    return this.points.find(({ id }) => id === this.selected);
  }

  select(point) {
    if (!point || point.id === this.selected) return;
    this.selected = point.id;
    this.dispatchEvent(new Event("select"));
  }

  /** Select the next along an axis: a better one if `by` is 1, a worse one if it is -1. */
  step(axis, by) {
    const line = this.passing.sort((a, b) => axis.merit(a) - axis.merit(b) || b.rank - a.rank);
    const at = line.findIndex(({ id }) => id === this.selected);
    this.select(at < 0 ? this.passing[0] : line[at + by]);
  }

  describe(point) {
    return this.axes.map((axis) => `${axis.label}: ${axis.format(axis.of(point))}`).join("\n");
  }
}

class Axis {
  #index;

  constructor(description, index, points) {
    Object.assign(this, description);
    this.#index = index;
    const values = points.map((point) => this.of(point));
    [this.least, this.most] = [Math.min(...values), Math.max(...values)];
    [this.worst, this.best] = this.share ? [this.least, this.most] : [this.most, this.least];
    this.varies = this.least < this.most;
    // Past a few, more values make no better plot, and the axes should not change as they come.
    this.variety = Math.min(new Set(values).size, 5);
    this.whole = values.every(Number.isInteger);
  }

  of(point) {
    return point.values[this.#index];
  }

  /** From 0 at the archive's worst to 1 at its best, so that better always points the same way. */
  place(value) {
    return this.varies ? (value - this.worst) / (this.best - this.worst) : 1;
  }

  merit(point) {
    return this.place(this.of(point));
  }

  valueAt(place) {
    const value = this.worst + place * (this.best - this.worst);
    return Number(value.toFixed(this.whole ? 0 : this.share ? 1 : 2));
  }

  /** Round values within the range, at most about `count` of them. */
  ticks(count) {
    if (!this.varies) return [this.least];
    const rough = (this.most - this.least) / count;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = Math.max(power * [1, 2, 5, 10].find((n) => power * n >= rough), this.whole ? 1 : 0.01);
    const first = Math.ceil(this.least / step - 1e-9);
    return Array.from({ length: Math.floor(this.most / step + 1e-9) - first + 1 }, (_, n) => (first + n) * step);
  }

  format(value) {
    return numbers.format(value) + (this.share ? "%" : "");
  }
}
