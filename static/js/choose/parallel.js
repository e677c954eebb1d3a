// Every figure at once: an axis for each, with the best at the top, and a line for each candidate.

import { Plot, disc, draw } from "./plot.js";

const MARGIN = { top: 26, bottom: 64 };
const LETTER = 6.4; // px, roughly, for breaking an axis's name into lines
const GRIP = 10; // px either side of an axis within which a drag sets its limit

export class Parallel extends Plot {
  #limitOf;

  /** `limitOf(axis)` is the filter's field for an axis, if it has one. */
  constructor(figure, archive, open, limitOf) {
    super(figure.querySelector("svg"), archive, open);
    this.#limitOf = limitOf;
    this.svg.addEventListener("pointerdown", (event) => this.#drag(event));
  }

  shapes() {
    this.axes = this.archive.axes;
    const { out, plain, marked } = this.layers;
    // One path for many lines keeps 2,000 candidates quick.
    const lines = (points, name) => draw("path", { class: name, d: points.map((point) => this.#path(point)).join("") });
    return [
      lines(out, "lines out"),
      lines(plain, plain.length > 500 ? "lines many" : "lines"),
      ...this.axes.map((axis, index) => this.#axis(axis, index)),
      ...marked.map((point) => lines([point], `line mark-${point.mark.number}`)),
    ];
  }

  outline(point) {
    return draw("path", { d: this.#path(point), class: point.mark ? `mark-${point.mark.number}` : "" });
  }

  disc(point) {
    return disc(point.mark, this.#labelPlace(point), 8);
  }

  distance(point, x, y) {
    const along = Math.max(0, Math.min(x / this.#gap - 0.5, this.axes.length - 1));
    const [from, to] = [Math.floor(along), Math.ceil(along)].map((index) => this.#down(this.axes[index].merit(point)));
    return Math.abs(from + (to - from) * (along % 1) - y) - (point.mark ? 2 : 0);
  }

  stepFor(key) {
    const axis = this.axes.find(({ varies }) => varies) ?? this.axes[0];
    return [axis, ["ArrowUp", "ArrowRight"].includes(key) ? 1 : -1];
  }

  get #gap() {
    return this.width / this.axes.length;
  }

  #across(index) {
    return (index + 0.5) * this.#gap;
  }

  #down(place) {
    return MARGIN.top + (1 - place) * (this.height - MARGIN.top - MARGIN.bottom);
  }

  /** A short tail at each end gives a line some length even where there is one axis. */
  #path(point) {
    const stops = this.axes.map((axis, index) => `${this.#across(index).toFixed(1)} ${this.#down(axis.merit(point)).toFixed(1)}`);
    return this.axes.length > 1 ? `M${stops.join("L")}` : `M${stops[0]}m-40 0h80`;
  }

  /** Cards often tie on an axis, so each has its number at a different place along its line. */
  #labelPlace(point) {
    if (this.axes.length < 2) return [this.#across(0) - 48 + 16 * point.mark.number, this.#down(this.axes[0].merit(point))];
    const along = Math.min((point.mark.number - 1) % (this.axes.length - 1), this.axes.length - 2) + 0.25 + 0.1 * point.mark.number;
    const [from, to] = [Math.floor(along), Math.ceil(along)].map((index) => this.#down(this.axes[index].merit(point)));
    return [this.#across(along), from + (to - from) * (along % 1)];
  }

  #axis(axis, index) {
    const [x, top, bottom] = [this.#across(index), this.#down(1), this.#down(0)];
    const text = (y, words, name = "") => draw("text", { x, y, class: `middle ${name}` }, words);
    const group = draw(
      "g",
      { class: "frame", "aria-hidden": true },
      draw("path", { d: `M${x} ${top}V${bottom}`, class: "axis" }),
      text(top - 12, axis.format(axis.best)),
      text(bottom + 16, axis.varies ? axis.format(axis.worst) : ""),
      ...wrap(axis.label, this.#gap / LETTER).map((line, n) => text(bottom + 33 + 13 * n, line, "name")),
    );
    const field = axis.varies && this.#limitOf(axis);
    if (field) group.append(draw("rect", { class: "grip", x: x - GRIP, y: top, width: 2 * GRIP, height: bottom - top }));
    if (field?.value) {
      const y = this.#down(Math.max(0, Math.min(axis.place(field.valueAsNumber), 1)));
      group.append(draw("rect", { class: "limit", x: x - 5, y: top, width: 10, height: Math.max(y - top, 2), rx: 2 }));
    }
    return group;
  }

  /** A drag along an axis fills in its filter, which can as well be typed. */
  #drag(down) {
    if (!down.target.matches(".grip, .limit")) return;
    const axis = this.axes[Math.floor(this.pointerAt(down)[0] / this.#gap)];
    const dragging = new AbortController();
    const move = (event) => {
      if (Math.abs(event.clientY - down.clientY) < 3) return;
      const place = (this.#down(0) - this.pointerAt(event)[1]) / (this.#down(0) - this.#down(1));
      const field = this.#limitOf(axis);
      field.value = place <= 0 ? "" : axis.valueAt(Math.min(place, 1));
      field.dispatchEvent(new Event("input", { bubbles: true }));
      this.redraw();
    };
    down.preventDefault();
    document.addEventListener("pointermove", move, { signal: dragging.signal });
    for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => dragging.abort(), { signal: dragging.signal });
  }
}

/** At most three lines of about `letters` each. */
function wrap(label, letters) {
  const lines = [];
  for (const word of label.split(" ")) {
    if (lines.length && `${lines.at(-1)} ${word}`.length <= letters) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines.length > 3 ? [...lines.slice(0, 2), `${lines[2]}…`] : lines;
}
