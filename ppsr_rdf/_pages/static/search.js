// Search for the static site. DATASETS comes from search-index.js, a script because file:// pages cannot fetch.
"use strict";

const PAGE = 50;
const form = document.querySelector("#finder");
const byId = (id) => document.getElementById(id);
const copyOf = (id) => byId(id).content.firstElementChild.cloneNode(true);
let shown = PAGE;

function words(text) {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const singular = (word) => (word.length > 3 ? word.replace(/(ies|y)$/, "i").replace(/e?s$|e$/, "") : word);
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).map(singular);
}

// 0 if every word is in the title, 1 with the keywords, 2 with the rest; -1 if one is missing.
function tier(dataset, wanted) {
  if (!wanted.length) return 0;
  dataset.words ??= dataset.texts.map((text) => " " + words(text).join(" "));
  const places = wanted.map((word) => dataset.words.findIndex((text) => text.includes(" " + word)));
  return places.includes(-1) ? -1 : Math.max(...places);
}

// Within one filter any ticked value will do.
function passes(dataset, ticked, except) {
  return Object.entries(ticked).every(
    ([key, values]) => key === except || dataset.facets.some(([k, value]) => k === key && values.includes(value)),
  );
}

function showCounts(matching, ticked) {
  for (const fieldset of form.querySelectorAll("fieldset")) {
    const counts = new Map();
    for (const dataset of matching) {
      if (!passes(dataset, ticked, fieldset.name)) continue;
      for (const [key, value] of dataset.facets) {
        if (key === fieldset.name) counts.set(value, (counts.get(value) ?? 0) + 1);
      }
    }
    const boxes = [...fieldset.querySelectorAll("input")];
    for (const box of boxes) {
      box.parentElement.querySelector(".number").textContent = (counts.get(box.value) ?? 0).toLocaleString("en");
      box.parentElement.hidden = !box.checked && !counts.has(box.value);
    }
    fieldset.hidden = boxes.every((box) => box.parentElement.hidden);
  }
}

function card(dataset) {
  const item = copyOf("card");
  for (const element of item.querySelectorAll("[data-shows]")) {
    const text = dataset.card[element.dataset.shows];
    if (text) {
      element.textContent = text;
      element.classList.remove("absent");
    }
  }
  item.querySelector("a").href = dataset.card.path;
  return item;
}

function update() {
  const wanted = words(form.elements.q.value);
  const ticked = {};
  for (const box of form.querySelectorAll("input:checked")) (ticked[box.name] ??= []).push(box.value);
  const tiers = [[], [], []];
  for (const dataset of DATASETS) tiers[tier(dataset, wanted)]?.push(dataset);
  const matching = tiers.flat();
  const found = matching.filter((dataset) => passes(dataset, ticked));
  showCounts(matching, ticked);
  byId("total").textContent = `${found.length.toLocaleString("en")} dataset${found.length === 1 ? "" : "s"}`;
  byId("results").replaceChildren(...found.slice(0, shown).map(card));
  byId("more").hidden = found.length <= shown;
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  shown = PAGE;
  update();
  history.replaceState(null, "", "?" + new URLSearchParams(new FormData(form)));
});
byId("more").addEventListener("click", () => {
  shown += PAGE;
  update();
  byId("results").children[shown - PAGE].querySelector("a").focus();
});

const asked = new URLSearchParams(location.search);
form.elements.q.value = asked.get("q") ?? "";
for (const box of form.querySelectorAll("[type=checkbox]")) box.checked = asked.getAll(box.name).includes(box.value);
update();
