// On a phone the marked cell may lie beyond the edge of its table.
for (const table of document.querySelectorAll(".sample")) {
  const cell = table.querySelector(".cell");
  if (cell) table.scrollLeft = cell.offsetLeft - (table.clientWidth - cell.offsetWidth) / 2;
}
// A link to a closed section opens it.
if (location.hash === "#mend") document.querySelector("#mend")?.setAttribute("open", "");
