// Two figures against each other. Better is always up and to the right.

import { Plot, disc, draw } from "./plot.js";

const MARGIN = { top: 10, right: 10, bottom: 42, left: 52 };
const INSET = 16; // keeps the outermost points off the frame

export class Scatter extends Plot {
  #selects;
  #isChosen = false;

  constructor(figure, archive, open) {
    super(figure.querySelector("svg"), archive, open);
    this.#selects = ["#x-axis", "#y-axis"].map((id) => figure.querySelector(id));
    figure.addEventListener("change", () => {
      this.#isChosen = true;
      this.redraw();
    });
  }

  shapes() {
    this.#offerAxes();
    [this.x, this.y] = this.#selects.map(({ value }) => this.archive.axes.find(({ key }) => key === value));
    const { out, plain } = this.layers;
    const dots = (points, name) =>
      draw("g", { class: name }, ...points.map((point) => this.#circle(point, this.archive.points.length > 500 ? 2.5 : 4)));
    return [this.#frame(), dots(out, "dots out"), dots(plain, "dots")];
  }

  disc(point) {
    return disc(point.mark, this.#at(point));
  }

  outline(point) {
    return this.#circle(point, point.mark ? 13 : 7);
  }

  distance(point, x, y) {
    const [px, py] = this.#at(point);
    // A disc hides what lies under it.
    return Math.hypot(px - x, py - y) - (point.mark ? 8 : 0);
  }

  stepFor(key) {
    return { ArrowLeft: [this.x, -1], ArrowRight: [this.x, 1], ArrowUp: [this.y, 1], ArrowDown: [this.y, -1] }[key];
  }

  /** Until she chooses, the axes are the two on which the candidates differ most often. */
  #offerAxes() {
    const { axes } = this.archive;
    const usual = axes.toSorted((a, b) => b.variety - a.variety).slice(0, 2).sort((a, b) => axes.indexOf(b) - axes.indexOf(a));
    const isNew = [...this.#selects[0].options].map(({ value }) => value).join() !== axes.map(({ key }) => key).join();
    this.#selects.forEach((select, index) => {
      if (isNew) select.replaceChildren(...axes.map(({ label, key }) => new Option(label, key)));
      if (isNew || !this.#isChosen) select.value = (usual[index] ?? usual[0]).key;
    });
  }

  #across(value) {
    return MARGIN.left + INSET + this.x.place(value) * (this.width - MARGIN.left - MARGIN.right - 2 * INSET);
  }

  #down(value) {
    return MARGIN.top + INSET + (1 - this.y.place(value)) * (this.height - MARGIN.top - MARGIN.bottom - 2 * INSET);
  }

  #at(point) {
    return [this.#across(this.x.of(point)), this.#down(this.y.of(point))];
  }

  #circle(point, r) {
    const [cx, cy] = this.#at(point);
    return draw("circle", { cx, cy, r });
  }

  #frame() {
    const [left, right, top, bottom] = [MARGIN.left, this.width - MARGIN.right, MARGIN.top, this.height - MARGIN.bottom];
    const better = this.svg.dataset.better;
    return draw(
      "g",
      { class: "frame", "aria-hidden": true },
      ...this.x.ticks(this.width / 80).flatMap((value) => {
        const x = this.#across(value);
        return [draw("path", { d: `M${x} ${top}V${bottom}` }), draw("text", { x, y: bottom + 16, class: "middle" }, this.x.format(value))];
      }),
      ...this.y.ticks(this.height / 55).flatMap((value) => {
        const y = this.#down(value);
        return [draw("path", { d: `M${left} ${y}H${right}` }), draw("text", { x: left - 8, y: y + 4, class: "end" }, this.y.format(value))];
      }),
      draw("path", { d: `M${left} ${top}V${bottom}H${right}`, class: "axis" }),
      draw("text", { x: (left + right) / 2, y: bottom + 35, class: "middle name" }, this.x.label),
      draw("text", { x: right, y: bottom + 35, class: "end" }, `${better} ↗`),
    );
  }
}
