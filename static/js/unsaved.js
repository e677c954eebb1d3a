// Asks before leaving a form whose changes have not been saved.

const form = document.querySelector("form[data-guard-changes]");
let changed = false;

form?.addEventListener("input", () => (changed = true));
form?.addEventListener("submit", () => (changed = false));
window.addEventListener("beforeunload", (event) => {
  if (changed) event.preventDefault();
});
