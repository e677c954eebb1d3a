// Says whether changes are saved. The markup is templates/components/save_status.html.

export class SaveStatus {
  #element;
  #retry;

  constructor(element = document.querySelector(".save-status")) {
    this.#element = element;
    element.querySelector("button").addEventListener("click", () => this.#retry());
  }

  saving() {
    this.#show("saving", "info");
  }

  saved() {
    this.#show("saved", "good");
  }

  /** With `retry`, a button offers to try again. */
  failed(reason, retry) {
    this.#show("failed", "bad", reason, retry);
  }

  #show(state, tone, reason = "", retry = undefined) {
    const element = this.#element;
    element.className = `save-status ${tone}`;
    element.dataset.state = state;
    element.querySelector("[role=status]").textContent = `${element.dataset[state]} ${reason}`.trim();
    element.querySelector("button").hidden = !retry;
    this.#retry = retry;
  }
}
