// Offers the browser's own time zone on a form that makes a ward.

const field = document.querySelector("form[data-guess-time-zone] select[name=time_zone]");
const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;

if (field && [...field.options].some((option) => option.value === zone)) field.value = zone;
