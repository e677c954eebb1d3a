// The form of priorities and filters. What they mean is left to the server.

export class Preference {
  #form;

  /** `onChange` is called at every keystroke and every move of a slider. */
  constructor(form, onChange) {
    this.#form = form;
    const changed = () => {
      this.#showMethod();
      onChange();
    };
    form.addEventListener("submit", (event) => event.preventDefault());
    document.addEventListener("input", (event) => event.target.form === form && changed());
    document.addEventListener("click", ({ target }) => {
      if (target.matches("[data-moves]")) move(target);
      else if (target.matches("[data-clears]")) this.#clearFilters();
      else return;
      changed();
    });
    this.#showMethod();
  }

  /** Only what differs from the defaults, so that the address stays short. */
  get query() {
    const given = [...new FormData(this.#form)].filter(([name, value]) => value && !(name === "by" && value === "weights"));
    return new URLSearchParams(given);
  }

  limitOf(axis) {
    return this.#form.elements.namedItem(`limit-${axis.key}`);
  }

  /** Show the filters for these axes, each with the worst value that it could leave out. */
  offerLimits(axes) {
    for (const field of document.querySelectorAll("#filters [type=number]")) {
      const axis = axes.find((axis) => this.limitOf(axis) === field);
      field.closest("label").hidden = !axis && !field.value;
      field.placeholder = Number.isFinite(axis?.worst) ? axis.worst : "";
    }
  }

  #showMethod() {
    for (const controls of this.#form.querySelectorAll("[data-method]")) {
      controls.hidden = controls.disabled = controls.dataset.method !== this.#form.elements.by.value;
    }
  }

  #clearFilters() {
    for (const field of document.querySelectorAll("#filters input")) {
      if (field.type === "checkbox") field.checked = false;
      else field.value = "";
    }
  }
}

/** The neighbour is what moves, so the button keeps the focus. */
function move(button) {
  const item = button.closest("li");
  if (button.dataset.moves === "up" && item.previousElementSibling) item.after(item.previousElementSibling);
  if (button.dataset.moves === "down" && item.nextElementSibling) item.before(item.nextElementSibling);
}
