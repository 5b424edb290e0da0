// On a phone the marked cell may lie beyond the edge of its table.
for (const table of document.querySelectorAll(".sample")) {
  const cell = table.querySelector(".cell");
  if (cell) table.scrollLeft = cell.offsetLeft - (table.clientWidth - cell.offsetWidth) / 2;
}
// A link to a closed section opens it.
if (location.hash === "#mend") document.querySelector("#mend")?.setAttribute("open", "");
// The box of the value in hand stands out on the page.
document.querySelector(".beside form")?.addEventListener("focusin", ({ target }) => {
  for (const box of document.querySelectorAll(".pages rect")) {
    box.classList.toggle("current", box.dataset.field === target.name);
  }
});
