// Shows the options of the engine that is chosen, and sends no others.

const engine = document.querySelector("#generate select[name=engine]");

function showOptions() {
  for (const options of document.querySelectorAll("[data-engine]")) {
    options.hidden = options.disabled = options.dataset.engine !== engine.value;
  }
}

engine?.addEventListener("change", showOptions);
if (engine) showOptions();
