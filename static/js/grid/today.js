// Marks today in a roster, and on a narrow screen opens the roster there.

const now = new Date();
const today = new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
const heading = document.querySelector(`.rota thead [data-date="${today}"]`);

if (heading) {
  heading.setAttribute("aria-current", "date");
  const names = heading.parentElement.firstElementChild;
  const distance = heading.getBoundingClientRect().left - names.getBoundingClientRect().right;
  heading.closest(".rota-scroll").scrollLeft += distance;
}
