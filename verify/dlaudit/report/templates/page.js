"use strict";
// The page is complete without this script. It adds the filter, and opens what a link points to.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const form = document.getElementById("filter");
const { words, state, section, count } = form.elements;
const results = all(".result");

function matches(result) {
  const text = `${result.querySelector("summary").textContent} ${result.dataset.words}`.toLowerCase();
  // A number such as 4.1 means that result, and not 4.10 or one that mentions it.
  const has = (word) => (/^\d\.\d+$/.test(word) ? result.id === `result-${word}` : text.includes(word));
  return (
    words.value.toLowerCase().split(/\s+/).every(has) &&
    ["", ...result.dataset.states.split(" ")].includes(state.value) &&
    ["", result.dataset.section].includes(section.value)
  );
}

function filter() {
  for (const result of results) result.hidden = !matches(result);
  for (const group of all(".group")) group.hidden = all(".result", group).every((r) => r.hidden);
  count.value = `${results.filter((result) => !result.hidden).length} of ${results.length} results`;
}

function showOnly(wanted) {
  form.reset();
  state.value = wanted;
  filter();
}

function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  const row = target?.closest(".row");
  if (!row) return;
  if (row.hidden) showOnly("");
  row.open = true;
  target.scrollIntoView();
}

function highlight(number) {
  for (const edge of all(".edge")) {
    edge.classList.toggle("lit", edge.dataset.ends.split(" ").includes(number));
  }
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link?.dataset.show) showOnly(link.dataset.show);
  else if (link) reveal(link.getAttribute("href"));
});
// Not pointerover: it also fires when the page scrolls to a focused box under a resting pointer.
for (const type of ["pointermove", "focusin"]) {
  document.addEventListener(type, (event) => highlight(event.target.closest(".box")?.dataset.result));
}
window.addEventListener("hashchange", () => reveal(location.hash));
window.addEventListener("pageshow", filter);
form.hidden = false;
reveal(location.hash);
