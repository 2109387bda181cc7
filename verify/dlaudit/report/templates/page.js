"use strict";
// The page is complete without this script. It adds the filter, the Copy buttons, and a history.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const form = byId("filter");
const { words, state, section, count } = form.elements;
const [results, errata, folds] = [".result", ".erratum", "details"].map((kind) => all(kind));
const stops = all("a, summary, button, input, select, [tabindex], .checks > li");

// The filter. Formulas are searched as the terminal spells them.
const SPELLINGS = [[/ε|(var)?epsilon/g, "eps"], [/√/g, "sqrt"], [/≤/g, "<="], [/≥/g, ">="], [/[\\$^(){},]/g, " "]];
const spelt = (text) => SPELLINGS.reduce((t, pair) => t.replace(...pair), text.normalize("NFKC").toLowerCase());
const texts = new Map(all(".row").map((row) => [row, spelt(`${row.firstElementChild.textContent} ${row.dataset.words}`)]));
const lists = (row, field, value) => row.dataset[field].split(" ").includes(value);

// A number means that algorithm or result: 4.1 is not 4.10, or a row that mentions it.
const TERMS = /alg(?:o|orithms?)?\.?\s*(\d+)|claim[\s-]*(\d)(?!\S)|(?:(?:lemma|theorem|corollary|proposition)\s*)?(\d\.\d+)(?!\S)|\S+/g;
function hasWords(row) {
  return [...spelt(words.value).matchAll(TERMS)].every(([word, algorithm, claim, number]) => {
    if (algorithm) return lists(row, "algorithms", algorithm);
    if (claim) return lists(row, "results", `claim-${claim}`);
    if (number && byId(`result-${number}`)) return lists(row, "results", number);
    return texts.get(row).includes(word);
  });
}

function filter() {
  const chosen = results.filter(
    (row) => (!state.value || lists(row, "states", state.value)) && ["", row.dataset.section].includes(section.value),
  );
  for (const row of results) row.hidden = !(chosen.includes(row) && hasWords(row));
  for (const row of errata) row.hidden = !(chosen.some((r) => lists(row, "results", r.dataset.results)) && hasWords(row));
  for (const group of all(".group, .errata")) group.hidden = all(".row", group).every((row) => row.hidden);
  const tally = (rows) => `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  count.value = `${tally(results)} results`;
  for (const place of all("#errata-count, #narrowed span")) place.textContent = `${tally(errata)} errata`;
  byId("narrowed").hidden = !errata.some((row) => row.hidden);
}

function setFilter(...values) {
  [words.value = "", state.value = "", section.value = ""] = values;
  filter();
}

// The history. Filtering and opening move things, so each entry keeps the whole view.
const nameOf = (fold, i) => fold.id || i;
const target = () => byId(location.hash.slice(1));
let pending;

function remember(address) {
  clearTimeout(pending);
  const view = {
    filter: [words.value, state.value, section.value],
    open: folds.map(nameOf).filter((_, i) => folds[i].open),
    focus: stops.indexOf(document.activeElement),
    top: scrollY,
  };
  history.replaceState(view, "", address);
}

function rememberSoon() {
  clearTimeout(pending);
  pending = setTimeout(remember, 150);
}

function focusOn(element) {
  const stop = element?.matches("details") ? element.firstElementChild : element;
  if (stop?.tabIndex < 0) stop.tabIndex = -1;
  stop?.focus({ preventScroll: true });
}

function reveal() {
  const element = target();
  if (!element) return;
  if (element.closest(".row")?.hidden) setFilter();
  for (const fold of folds) fold.open ||= fold.contains(element);
  element.scrollIntoView();
  focusOn(element);
  remember();
}

function arrive(isLoad) {
  const view = history.state;
  clearTimeout(pending);
  if (!view) return reveal();
  setFilter(...view.filter);
  folds.forEach((fold, i) => (fold.open = view.open.includes(nameOf(fold, i))));
  focusOn((!isLoad && stops[view.focus]) || target());
  scrollTo(0, view.top);
}

function follow(link) {
  focusOn(link);
  remember();
  history.pushState(null, "", link.getAttribute("href"));
  if ("show" in link.dataset) setFilter("", link.dataset.show);
  reveal();
}

function toggle(fold) {
  fold.open = !fold.open;
  if (fold.open) remember(fold.id ? `#${fold.id}` : undefined);
  else remember(fold.contains(target()) ? location.href.split("#")[0] : undefined);
}

async function copy(button) {
  const command = button.previousElementSibling;
  try {
    await navigator.clipboard.writeText(command.textContent);
    button.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(command); // A page served by plain HTTP has no clipboard.
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 2000);
}

function highlight(number) {
  for (const edge of all(".edge")) edge.classList.toggle("lit", lists(edge, "ends", number));
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("a, summary, .copy");
  if (control?.matches(".copy")) copy(control);
  if (!control?.matches("summary, [href^='#']") || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (control.matches("summary")) toggle(control.parentElement);
  else follow(control);
});
// Not pointerover: it also fires when the page scrolls to a focused box under a resting pointer.
for (const type of ["pointermove", "focusin"]) {
  document.addEventListener(type, (event) => highlight(event.target.closest(".box")?.dataset.result));
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
for (const type of ["scroll", "input"]) addEventListener(type, rememberSoon);
for (const type of ["popstate", "hashchange"]) addEventListener(type, () => arrive(false));
addEventListener("load", () => arrive(true)); // Again, since the browser moves the focus as it loads.
history.scrollRestoration = "manual";
for (const control of all("#filter, .copy")) control.hidden = false;
filter();
arrive(true);
