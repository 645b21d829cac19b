// Filters and sorts the overview, and draws each chart only when it is about to be seen.
"use strict";

const FIRST_ROWS = 50;
// Drawn wider and flatter than on screen, then shrunk to the paper, so that a campaign fits one page.
const PRINT = { width: 900, half: 435, flatten: 0.72 };

let isPrinting = false;

function watchCharts() {
  const near = new Set();
  const draw = (figure) => isPrinting || !figure.clientWidth || drawChart(figure, figure.clientWidth);
  const watcher = new IntersectionObserver(
    (changes) => {
      for (const { target, isIntersecting } of changes) isIntersecting ? near.add(target) : near.delete(target);
      near.forEach(draw);
    },
    { rootMargin: "800px" },
  );
  document.querySelectorAll("figure").forEach((figure) => watcher.observe(figure));
  addEventListener("resize", () => near.forEach(draw));
  addEventListener("beforeprint", () => {
    isPrinting = true;
    for (const figure of document.querySelectorAll("figure")) {
      const isHalf = getComputedStyle(figure).getPropertyValue("--half") === "1";
      if (figure.offsetParent) drawChart(figure, isHalf ? PRINT.half : PRINT.width, PRINT.flatten);
    }
  });
  addEventListener("afterprint", () => {
    isPrinting = false;
    near.forEach(draw);
  });
}

function watchOverview(overview) {
  const rows = [...overview.querySelectorAll("tr[data-filters]")].map((element) => {
    const link = element.querySelector("a");
    const section = document.getElementById(link.getAttribute("href").slice(1));
    return { element, section, name: link.textContent.toLowerCase(), filters: element.dataset.filters.split(" "), facets: JSON.parse(element.dataset.facets) };
  });
  const search = overview.querySelector("input");
  const choices = [...overview.querySelectorAll("select")];
  const tiles = overview.querySelectorAll(".tiles button");
  const showAll = overview.querySelector(".tally button");
  let filter = "";
  let most = FIRST_ROWS;

  function refresh() {
    const sought = search?.value.trim().toLowerCase() ?? "";
    const isChosen = (row) => choices.every(({ name, value }) => !value || row.facets[name]?.includes(value));
    const found = rows.filter((row) => row.name.includes(sought) && isChosen(row) && (!filter || row.filters.includes(filter)));
    const listed = new Set(found.slice(0, most));
    const areFew = found.length <= Number(overview.dataset.few);
    for (const row of rows) {
      row.element.hidden = !listed.has(row);
      row.section.classList.toggle("listed", areFew && listed.has(row));
    }
    for (const group of overview.querySelectorAll("tbody")) group.hidden = !group.querySelector("[data-filters]:not([hidden])");
    const counts = [listed.size, rows.length].map((count) => count.toLocaleString("en"));
    const tally = listed.size < rows.length ? `Showing ${counts[0]} of ${counts[1]} results.` : "";
    overview.querySelector("[role=status]").textContent = tally + (areFew ? "" : " Pick one for its details.");
    showAll.hidden = listed.size === found.length;
  }

  function sortBy(heading) {
    const place = heading.cellIndex;
    const isNumber = "sort" in rows[0].element.cells[place].dataset;
    const before = heading.getAttribute("aria-sort");
    const isAscending = before ? before === "descending" : !isNumber;
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", isAscending ? "ascending" : "descending");
    const collator = new Intl.Collator("en", { numeric: true });
    const key = ({ element }) => element.cells[place].dataset.sort ?? element.cells[place].textContent;
    const compare = isNumber ? (one, other) => one - other : collator.compare;
    const group = ({ element }) => [...heading.closest("table").tBodies].indexOf(element.parentNode);
    const keys = new Map(rows.map((row) => [row, { group: group(row), key: key(row) }]));
    rows.sort((first, second) => {
      const [one, other] = [keys.get(first), keys.get(second)];
      return one.group - other.group || !one.key - !other.key || (isAscending ? 1 : -1) * compare(one.key, other.key);
    });
    for (const { element } of rows) element.parentNode.append(element);
    refresh();
  }

  for (const tile of tiles) {
    tile.addEventListener("click", () => {
      filter = filter === tile.dataset.filter ? "" : tile.dataset.filter;
      for (const other of tiles) other.setAttribute("aria-pressed", other.dataset.filter === filter);
      refresh();
    });
  }
  for (const button of overview.querySelectorAll("thead button")) {
    button.addEventListener("click", () => sortBy(button.parentNode));
  }
  showAll.addEventListener("click", () => {
    most = Infinity;
    refresh();
  });
  overview.querySelector(".filters")?.addEventListener("input", refresh);
  overview.querySelector(".filters")?.removeAttribute("hidden");
  document.body.classList.add("filtered");
  refresh();
}

document.querySelectorAll("#overview").forEach(watchOverview);
watchCharts();
