// Small behaviours that any page can ask for with a data attribute.

import { explain } from "./http.js";

const TOAST_SHOWN_MS = 8000;

const CLICKS = {
  "data-opens": (button) => document.getElementById(button.dataset.opens).showModal(),
  "data-closes": (button) => button.closest("dialog").close(),
  "data-cells": (link) => pointAt(link.dataset.cells.split(" ")),
  "data-print": () => window.print(),
  "data-copies": async (button) => {
    const field = document.getElementById(button.dataset.copies);
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
    } catch {
      // The clipboard API exists only over HTTPS and on localhost, and a browser may refuse it.
      if (!document.execCommand("copy")) return;
    }
    toast(document.getElementById("copied"));
  },
};

const toastTimers = new Map();

/** Show a hidden notice for a while. */
function toast(notice) {
  notice.hidden = false;
  clearTimeout(toastTimers.get(notice));
  toastTimers.set(notice, setTimeout(() => (notice.hidden = true), TOAST_SHOWN_MS));
}

/** Light up the cells of a grid that a violation is about. */
function pointAt(ids) {
  for (const cell of document.querySelectorAll("[data-pointed]")) cell.removeAttribute("data-pointed");
  const cells = ids.map((id) => document.getElementById(id)).filter(Boolean);
  for (const cell of cells) cell.setAttribute("data-pointed", "");
  cells[0]?.scrollIntoView({ block: "center", inline: "center" });
}

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(event.target) || event.target.closest("[data-opens]")) menu.open = false;
  }
  for (const [attribute, act] of Object.entries(CLICKS)) {
    const button = event.target.closest(`[${attribute}]`);
    if (button) {
      event.preventDefault();
      act(button);
    }
  }
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && event.target.closest("details.menu[open]");
  if (menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

document.addEventListener("change", (event) => {
  if (event.target.matches("[data-submits]")) event.target.form.requestSubmit();
});

// Captured, so that a "no" is heard before htmx sends the form.
document.addEventListener(
  "submit",
  (event) => {
    const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
    if (question && !window.confirm(question)) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  { capture: true },
);

// A dialog whose form came back with errors opens again.
document.querySelector("dialog[data-open]")?.showModal();

// htmx is silent when a call fails.
for (const name of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(name, (event) => {
    const failure = document.getElementById("failure");
    failure.textContent = explain(event.detail.xhr.status);
    toast(failure);
  });
}
