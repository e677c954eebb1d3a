// One cell's requests as a form. The markup is templates/requests/details.html.

import { placeName } from "./grid/cells.js";

const dialog = document.getElementById("details");
const list = dialog.querySelector("[data-part=list]");

const field = (group, name) => group.querySelector(`[name=${name}]`);
const shiftBoxes = (group) => [...group.querySelectorAll("[name=shifts]")];

dialog.querySelector("[data-part=add]").addEventListener("click", () => field(add({ kind: "day_off" }), "kind").focus());

/** Show `requests` for a block of cells, and hand the entry that is saved to `onSave`. */
export function openDetails(block, requests, onSave) {
  const corners = new Set([block[0][0], block.at(-1).at(-1)]);
  dialog.querySelector("h2").textContent = [...corners].map(placeName).join(" – ");
  list.replaceChildren();
  (requests.length ? requests : [{ kind: "day_off" }]).forEach(add);
  dialog.querySelector("form").onsubmit = () => {
    const groups = [...list.children];
    onSave({
      text: groups.map((group) => field(group, "kind").selectedOptions[0].text).join("; "),
      value: groups.length ? JSON.stringify(groups.map(read)) : "",
    });
  };
  dialog.showModal();
}

function add({ kind, priority = "normal", shifts = [], start, end, minutes, label, note }) {
  const group = dialog.querySelector("template").content.firstElementChild.cloneNode(true);
  // A ward that came from a file may have exact weights.
  if (typeof priority === "number") field(group, "priority").add(new Option(priority));
  const hours = minutes === undefined ? "" : Number((minutes / 60).toFixed(2));
  const values = { kind, priority, start: start?.slice(0, 5), end: end?.slice(0, 5), hours, label, note };
  for (const [name, value] of Object.entries(values)) field(group, name).value = value ?? "";
  for (const box of shiftBoxes(group)) box.checked = shifts.includes(box.value);
  group.addEventListener("change", () => adapt(group));
  group.querySelector("[data-part=remove]").addEventListener("click", () => {
    group.remove();
    dialog.querySelector("[data-part=add]").focus();
  });
  adapt(group);
  return list.appendChild(group);
}

/** Leave only the fields that this kind of request has. */
function adapt(group) {
  for (const part of group.querySelectorAll("[data-for]")) {
    part.hidden = !part.dataset.for.split(" ").includes(field(group, "kind").value);
  }
  for (const control of group.querySelectorAll("[name]")) control.disabled = Boolean(control.closest("[hidden]"));
  const boxes = shiftBoxes(group);
  boxes[0]?.setCustomValidity(boxes.some((box) => box.checked) ? "" : group.querySelector("[data-missing]").dataset.missing);
}

function read(group) {
  const given = (name) => (field(group, name).disabled ? undefined : field(group, name).value || undefined);
  const priority = given("priority");
  return {
    kind: given("kind"),
    shifts: shiftBoxes(group).filter((box) => box.checked && !box.disabled).map((box) => box.value),
    priority: /^\d+$/.test(priority) ? Number(priority) : priority,
    start: given("start"),
    end: given("end"),
    minutes: given("hours") && Math.round(given("hours") * 60),
    label: given("label"),
    note: given("note"),
  };
}
