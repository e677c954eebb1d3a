// The candidates that pass the filters, a page at a time, sorted by any column.

const ROWS = 10;

function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

export class Table {
  #root;
  #archive;
  #links;
  #sort = { key: null, by: 1 }; // with no key, in the order of recommendation
  #page = 0;
  #ticked = [];

  /** `links` gives the addresses of `candidate(id)` and `compare(id, id)`. */
  constructor(root, archive, links) {
    [this.#root, this.#archive, this.#links] = [root, archive, links];
    archive.addEventListener("change", () => this.#draw());
    archive.addEventListener("select", () => {
      const at = this.#sorted.findIndex(({ id }) => id === archive.selected);
      if (at >= 0) this.#page = Math.floor(at / ROWS);
      if (this.#root.querySelector(`[data-id="${archive.selected}"]`)) this.#markSelected();
      else this.#draw();
    });
    for (const button of root.querySelectorAll("[data-turns]")) {
      button.addEventListener("click", () => {
        this.#page += Number(button.dataset.turns);
        this.#draw();
      });
    }
  }

  get #sorted() {
    const axis = this.#archive.axes.find(({ key }) => key === this.#sort.key);
    const value = axis ? (point) => axis.of(point) : (point) => point.rank;
    return this.#archive.passing.sort((a, b) => this.#sort.by * (value(a) - value(b)));
  }

  #draw() {
    const points = this.#sorted;
    const last = Math.max(Math.ceil(points.length / ROWS) - 1, 0);
    this.#page = Math.max(0, Math.min(this.#page, last));
    const first = this.#page * ROWS;
    const shown = points.slice(first, first + ROWS);
    const { roster, tick } = this.#root.dataset;
    const focused = this.#root.contains(document.activeElement) && document.activeElement.id;
    const headings = [this.#heading({ key: null, label: roster }), ...this.#archive.axes.map((axis) => this.#heading(axis, "number"))];
    this.#root.querySelector("thead").replaceChildren(element("tr", {}, ...headings, element("th", { scope: "col", className: "number" }, tick)));
    this.#root.querySelector("tbody").replaceChildren(...shown.map((point) => this.#row(point)));
    this.#root.querySelector("#rows-shown").textContent = shown.length ? `${first + 1}–${first + shown.length} / ${points.length}` : "";
    const [previous, next] = this.#root.querySelectorAll("[data-turns]");
    [previous.ariaDisabled, next.ariaDisabled] = [this.#page === 0, this.#page === last];
    this.#markSelected();
    this.#offerComparison();
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  #heading({ key, label, share }, className = "") {
    const button = element("button", { type: "button", id: `sort-${key}`, className: "sorts" }, label);
    const isSorted = this.#sort.key === key;
    button.addEventListener("click", () => {
      this.#sort = { key, by: isSorted ? -this.#sort.by : share ? -1 : 1 }; // the best first
      this.#page = 0;
      this.#draw();
    });
    const ariaSort = isSorted ? (this.#sort.by > 0 ? "ascending" : "descending") : null;
    return element("th", { scope: "col", className, ariaSort }, button);
  }

  #row(point) {
    const { id, mark } = point;
    const name = mark?.name ?? `${this.#root.dataset.roster} ${id}`;
    const disc = element("span", { className: `mark mark-${mark?.number ?? "none"}`, ariaHidden: true }, mark?.number ?? "");
    const link = element("a", { id: `open-${id}`, href: this.#links.candidate(id) }, name);
    const box = element("input", { type: "checkbox", id: `tick-${id}`, ariaLabel: `${this.#root.dataset.tick}: ${name}` });
    box.addEventListener("change", () => {
      this.#ticked = [...this.#ticked.filter((other) => other !== id), ...(box.checked ? [id] : [])].slice(-2);
      this.#offerComparison();
    });
    const row = element(
      "tr",
      {},
      element("th", { scope: "row" }, disc, link),
      ...this.#archive.axes.map((axis) =>
        element("td", { className: `number ${axis.varies && axis.of(point) === axis.best ? "good" : ""}` }, axis.format(axis.of(point))),
      ),
      element("td", { className: "number" }, box),
    );
    row.dataset.id = id;
    for (const name of ["click", "focusin"]) row.addEventListener(name, () => this.#archive.select(point));
    return row;
  }

  #markSelected() {
    for (const row of this.#root.querySelectorAll("[data-id]")) {
      row.classList.toggle("current", Number(row.dataset.id) === this.#archive.selected);
    }
  }

  #offerComparison() {
    for (const row of this.#root.querySelectorAll("[data-id]")) {
      row.querySelector("input").checked = this.#ticked.includes(Number(row.dataset.id));
    }
    const [link, isPair] = [this.#root.querySelector("#compare"), this.#ticked.length === 2];
    if (isPair) link.href = this.#links.compare(...this.#ticked);
    link.hidden = !isPair;
    this.#root.querySelector("#compare-hint").hidden = isPair;
  }
}
