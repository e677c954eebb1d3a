// What both plots do: draw themselves at their size, follow the pointer, and take the keyboard.

const REACH = 24; // px from a point or a line at which the pointer still means it

/** An SVG element. Its children may be text. */
export function draw(name, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

/** The numbered disc that stands for a card. */
export function disc({ number }, [x, y], radius = 10) {
  return draw("g", { class: `disc mark-${number}` }, draw("circle", { cx: x, cy: y, r: radius }), draw("text", { x, y }, number));
}

/**
 * A subclass has `shapes()` for the whole plot, `disc(point)` for a card, `outline(point)` for
 * a highlight, `distance(point, x, y)` in px, and `stepFor(key)`, the axis and direction of an arrow key.
 */
export class Plot {
  width = 0;
  height = 0;
  #selection = draw("g", { class: "selection" });
  #hover = draw("g", { class: "hover" });
  #title = draw("title");
  #passing = [];

  constructor(svg, archive, open) {
    Object.assign(this, { svg, archive });
    archive.addEventListener("change", () => this.redraw());
    archive.addEventListener("select", () => this.#highlight(this.#selection, archive.selectedPoint));
    new ResizeObserver(() => this.redraw()).observe(svg.parentElement);
    svg.addEventListener("pointermove", (event) => this.#point(this.#nearest(event)));
    svg.addEventListener("pointerleave", () => this.#point(undefined));
    svg.addEventListener("click", (event) => archive.select(this.#nearest(event)));
    svg.addEventListener("dblclick", (event) => open(this.#nearest(event)));
    svg.addEventListener("keydown", (event) => {
      if (event.key === "Enter") open(archive.selectedPoint);
      else if (event.key === "Home") archive.select(archive.passing[0]);
      else if (event.key.startsWith("Arrow")) archive.step(...this.stepFor(event.key));
      else return;
      event.preventDefault();
    });
  }

  redraw() {
    ({ width: this.width, height: this.height } = this.svg.getBoundingClientRect());
    if (!this.width || !this.archive.points.length || !this.archive.axes.length) return;
    this.#passing = this.archive.passing;
    const [shapes, discs] = [this.shapes(), this.layers.marked.map((point) => this.disc(point))];
    this.svg.replaceChildren(this.#title, ...shapes, this.#hover, this.#selection, ...discs);
    this.#highlight(this.#selection, this.archive.selectedPoint);
    this.#point(undefined);
  }

  /** Those left out, then the rest, then the cards with the first on top. */
  get layers() {
    const out = this.archive.points.filter(({ rank }) => rank === undefined);
    const marked = this.#passing.filter(({ mark }) => mark).sort((a, b) => b.mark.number - a.mark.number);
    return { out, plain: this.#passing.filter(({ mark }) => !mark), marked };
  }

  pointerAt(event) {
    const { left, top } = this.svg.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  #nearest(event) {
    const [x, y] = this.pointerAt(event);
    let [found, least] = [undefined, REACH];
    for (const point of this.#passing) {
      const distance = this.distance(point, x, y);
      if (distance < least) [found, least] = [point, distance];
    }
    return found;
  }

  #point(point) {
    this.#highlight(this.#hover, point);
    this.#title.textContent = point ? this.archive.describe(point) : "";
    this.svg.classList.toggle("pointing", Boolean(point));
  }

  #highlight(layer, point) {
    layer.replaceChildren(...(point && this.width ? [this.outline(point)] : []));
  }
}
