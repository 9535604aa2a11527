"use strict";
const FILTER_FROM_ROWS = 8;
const collator = new Intl.Collator("en", { numeric: true });
let shared;

// A long report keeps most calculations as text, and sets each when it is first opened.
function set(details) {
  const source = details.querySelector(":scope > div > script[type='text/plain']");
  const store = document.querySelector("#shared script[type='text/plain']");
  if (!source || !store) return;
  const { formulas, phrases } = (shared ??= JSON.parse(store.textContent));
  const body = source.parentNode;
  const worded = source.textContent.replace(/<#(\d+)>/g, (_, index) => phrases[index]);
  body.innerHTML = worded.replace(/<p data-f="([^"]*)">/g, (_, line) => {
    const [index, ...numbers] = line.split(" ");
    return "<p>" + formulas[index].map((part, i) => part + (numbers[i] ?? "")).join("");
  });
  equip(body);
}

// A very long report keeps that text compressed. All of it is unpacked ahead, as printing cannot wait.
async function unpack(source) {
  const packed = atob(source.textContent);
  const bytes = new Uint8Array(packed.length).map((_, i) => packed.charCodeAt(i));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  source.textContent = await new Response(stream).text();
  source.type = "text/plain";
}

function equip(root) {
  for (const table of root.querySelectorAll("table")) {
    for (const heading of table.tHead.rows[0].cells) {
      heading.tabIndex = 0;
      heading.onclick = () => sort(table, heading);
      heading.onkeydown = (event) => event.key === "Enter" && sort(table, heading);
    }
    if (table.tBodies[0].rows.length < FILTER_FROM_ROWS) continue;
    const box = Object.assign(document.createElement("input"), { type: "search", placeholder: "Filter rows" });
    box.ariaLabel = box.placeholder;
    box.oninput = () => filter(table, box.value);
    table.before(box);
  }
}

function sort(table, heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const cell = row.cells[heading.cellIndex];
    return { row, number: Number(cell.dataset.n), text: cell.textContent };
  });
  keyed.sort((a, b) => !a.text - !b.text || sign * (a.number - b.number || collator.compare(a.text, b.text)));
  table.tBodies[0].replaceChildren(...keyed.map((entry) => entry.row));
}

function filter(table, query) {
  const words = query.toLowerCase().split(/\s+/);
  for (const row of table.tBodies[0].rows) {
    const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
    row.hidden = !words.every((word) => text.includes(word));
  }
}

// A check's anchor is its section's, a hyphen and a number.
function follow(hash) {
  const anchor = hash.slice(1);
  const details = document.getElementById(anchor.split("-")[0]);
  if (details instanceof HTMLDetailsElement) {
    set(details);
    details.open = true;
  }
  document.getElementById(anchor)?.scrollIntoView();
}

let closed = [];
addEventListener("beforeprint", () => {
  closed = [...document.querySelectorAll("details:not([open])")];
  for (const details of closed) {
    set(details);
    details.open = true;
  }
});
addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)));
addEventListener("toggle", (event) => set(event.target), true);
addEventListener("hashchange", () => follow(location.hash));
addEventListener("click", (event) => {
  const hash = event.target.closest("a")?.getAttribute("href");
  if (hash === location.hash) follow(hash);
});
equip(document);
Promise.all([...document.querySelectorAll("script[type='application/zlib']")].map(unpack)).then(() => {
  document.querySelectorAll("details[open]").forEach(set);
  if (location.hash) follow(location.hash);
});
