"use strict";

const tip = document.getElementById("tip");
let current = null;

function showTip(mark) {
  current?.classList.remove("current");
  current = mark?.dataset?.tip ? mark : null;
  tip.hidden = !current;
  if (!current) return;
  current.classList.add("current");
  tip.textContent = current.dataset.tip;
  tip.style.left = "0";
  const box = current.getBoundingClientRect();
  const room = document.documentElement.clientWidth - tip.offsetWidth - 4;
  tip.style.left = `${scrollX + Math.max(0, Math.min(box.right + 6, room))}px`;
  tip.style.top = `${scrollY + box.bottom + 6}px`;
}
for (const type of ["pointermove", "pointerdown"]) {
  document.addEventListener(type, (event) => event.target !== current && showTip(event.target));
}

// Arrow keys walk through a figure's marks, once for each thing that they tell.
const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
for (const picture of document.querySelectorAll(".picture")) {
  const all = [...picture.querySelectorAll("[data-tip]")];
  const marks = [...new Map(all.map((mark) => [mark.dataset.tip, mark])).values()];
  picture.addEventListener("blur", () => showTip(null));
  picture.addEventListener("keydown", (event) => {
    if (event.key === "Escape") showTip(null);
    if (!(event.key in STEPS) || !marks.length) return;
    event.preventDefault();
    const place = marks.indexOf(current);
    const next = marks.at(place < 0 ? 0 : (place + STEPS[event.key]) % marks.length);
    next.scrollIntoView({ block: "nearest" });
    showTip(next);
  });
}

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

function numberIn(text) {
  const nudge = { "<": -0.5, ">": 0.5 }[text[0]] ?? 0;
  return parseFloat(text.replace(/[<>,]/g, "")) + nudge;
}

function setUp(listing) {
  const body = listing.querySelector("tbody");
  const controls = listing.querySelector(".controls");
  const [search, more, status] = ["input", "button", "span"].map((x) => controls?.querySelector(x));
  const rows = [...body.rows].map((row) => ({ row, cells: [...row.cells].map((c) => c.textContent) }));
  let shown = Number(listing.dataset.shown);

  // Rows whose first cell is just what was typed come before those that merely hold it.
  function show() {
    const wanted = search?.value.trim().toLowerCase() ?? "";
    const exact = ({ cells }) => cells[0].toLowerCase() === wanted;
    const found = rows.filter(({ cells }) => cells.some((c) => c.toLowerCase().includes(wanted)));
    if (wanted) found.sort((a, b) => exact(b) - exact(a));
    const visible = found.slice(0, shown).map(({ row }) => row);
    for (const row of visible) row.hidden = false;
    body.replaceChildren(...visible);
    if (!controls) return;
    status.textContent = `Showing ${visible.length} of ${found.length.toLocaleString("en")}.`;
    more.disabled = visible.length === found.length;
  }

  for (const heading of listing.querySelectorAll("thead th")) {
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      const numeric = heading.classList.contains("number");
      const compare = numeric ? (a, b) => numberIn(a) - numberIn(b) : byName;
      rows.sort((one, other) => {
        const [a, b] = [one, other].map(({ cells }) => cells[heading.cellIndex]);
        return a && b ? sign * compare(a, b) : !a - !b;
      });
      for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      show();
    });
  }
  if (!controls) return;
  controls.hidden = false;
  search.addEventListener("input", show);
  more.addEventListener("click", () => {
    shown += Math.max(100, shown);
    show();
  });
  show();
}
document.querySelectorAll(".listing").forEach(setUp);
