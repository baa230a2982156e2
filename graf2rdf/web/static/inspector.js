// The labels and features of what is selected.
"use strict";

const CARDS_SHOWN = 12;

function labelOf(item) {
  return item.annotations.map((annotation) => annotation.label).join(", ") || item.fragment;
}

function placeOf(item) {
  return item.anchors || (item.span.length ? `${item.start}–${item.end}` : "");
}

function inspect(panel, model, state, select, addressOf) {
  function featureTable({ features }) {
    const rows = features.map(([name, value]) => el("tr", {}, el("th", { scope: "row" }, name), el("td", { dir: "auto" }, shortened(value, 600))));
    return rows.length ? el("table", {}, rows) : null;
  }

  function relation({ target, annotations }) {
    const name = annotations.map((annotation) => annotation.label).join(", ");
    const follow = el("button", { class: "link", dir: "auto", onclick: () => select(target) }, shortened(model.textOf(target) || labelOf(target), 30));
    return el("li", {}, `${name} → `, follow, annotations.map(featureTable));
  }

  function card(item) {
    const relations = item.edges.filter((edge) => edge.annotations.length).slice(0, 50);
    return el("article", { class: item === state.selected && "current", style: { "--colour": item.layer.colour } },
      el("h3", {}, el("button", { class: "link", onclick: () => select(item, state.around) }, labelOf(item)), " ",
        el("small", {}, el("a", { href: addressOf(item) }, item.layer.name), ` ${placeOf(item)}`)),
      el("p", { dir: "auto" }, shortened(model.textOf(item), 160)),
      item.annotations.map(featureTable),
      relations.length > 0 && el("ul", {}, relations.map(relation)));
  }

  const hint = el("p", { class: "empty" }, "Click a word to see its features and its tree. In the text, ← and → step through a layer.");
  const more = state.around.length - CARDS_SHOWN;
  panel.replaceChildren(...(state.around.length ? state.around.slice(0, CARDS_SHOWN).map(card) : [hint]), more > 0 ? `and ${more} more` : "");
}
