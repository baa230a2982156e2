// The page of a document: its layers, its text, and what is selected. web/view.py makes the data.
"use strict";

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b8860b", "#56b4e9", "#7b52ab", "#8c564b"];
const container = document.getElementById("view");

// A script that fails to load reports to the window only while the event is on its way down.
window.addEventListener("error", ({ target }) => {
  if (target.id !== "data") return;
  container.replaceChildren(el("p", { class: "error", role: "alert" }, "The document could not be loaded. Try again."));
}, true);

function readModel(data) {
  const layers = data.layers.map((layer, at) => ({
    ...layer, colour: COLOURS[at % COLOURS.length], nodes: [], regions: [], byFragment: new Map(),
  }));
  const annotation = (owner) => ([at, fragment, content]) => {
    layers[at].byFragment.set(fragment, owner);
    const [label, ...features] = data.contents[content];
    return { label, features };
  };
  const items = data.items.map(([at, fragment, span, anchors]) => (
    { layer: layers[at], fragment, span, anchors, start: span[0], end: span.at(-1), annotations: [], edges: [], parents: [] }
  ));
  data.items.forEach(([, fragment, , , annotations, edges], number) => {
    const item = items[number];
    item.word = data.words[number];
    item.layer.byFragment.set(fragment, item);
    (annotations ? item.layer.nodes : item.layer.regions).push(item);
    item.annotations = (annotations ?? []).map(annotation(item));
    item.edges = (edges ?? []).map(([at, edgeFragment, target, own]) => {
      layers[at].byFragment.set(edgeFragment, item);
      if (!own.length) items[target].parents.push(item);
      return { target: items[target], annotations: own.map(annotation(item)) };
    });
  });
  for (const layer of layers) {
    const all = layer.nodes.length ? layer.nodes : layer.regions;
    // A node with no annotation over a whole tree would mark the entire text.
    layer.shown = all.filter((item) => item.annotations.length || !item.edges.length);
    layer.shown.sort((a, b) => (a.start ?? Infinity) - (b.start ?? Infinity) || b.end - a.end || 0);
  }
  // Offsets count code points, and JavaScript's strings do not.
  const characters = data.text === null ? null : Array.from(data.text);
  const textOf = (item) => (characters && item.span.length ? characters.slice(item.start, Math.min(item.end, item.start + 400)).join("") : "");
  return { layers, characters, textOf };
}

function showDocument(data) {
  const model = readModel(data);
  const { address, top, suffix } = container.dataset;
  const own = model.layers.find((layer) => layer.address === address);
  const first = own ?? model.layers.find((layer) => layer.name === "ne") ?? model.layers.find((layer) => layer.nodes.length);
  const state = { active: new Set(first ? [first] : []), selected: null, around: [] };
  const inspector = el("aside", { id: "inspector", "aria-live": "polite" });
  const tree = el("section", { id: "tree" });
  const reader = (model.characters?.length ? textReader : listReader)(model, state, { pick, select, step });

  function select(item, around = [item]) {
    Object.assign(state, { selected: item, around });
    reader.draw();
    inspect(inspector, model, state, select, (shown) => `${top}${shown.layer.address}${suffix}#${shown.fragment}`);
    showTree(tree, model, item, select);
  }

  function pick(offset) {
    const layers = state.active.size ? [...state.active] : model.layers;
    const around = layers.flatMap((layer) => layer.shown.filter((item) => covers(item, offset)));
    around.sort((a, b) => a.end - a.start - (b.end - b.start));
    select(around[0] ?? null, around);
  }

  function step(direction) {
    const layer = state.active.has(state.selected?.layer) ? state.selected.layer : [...state.active].at(-1);
    const next = layer?.shown[layer.shown.indexOf(state.selected) + direction];
    if (next) select(next);
  }

  function toggle(layer) {
    const change = ({ target }) => {
      state.active[target.checked ? "add" : "delete"](layer);
      reader.draw(false);
    };
    return el("label", { class: "layer", style: { "--colour": layer.colour } },
      el("input", { type: "checkbox", checked: state.active.has(layer), onchange: change }),
      layer.name, el("small", {}, layer.shown.length.toLocaleString("en")));
  }

  function followAddress() {
    const fragment = location.hash.slice(1);
    const found = (own ? [own] : model.layers).map((layer) => layer.byFragment.get(fragment) ?? layer.byFragment.get(fragment.split("/")[0])).find(Boolean);
    select(found ?? null, found ? [found] : []);
  }

  const switches = el("fieldset", {}, el("legend", {}, "Layers"), model.layers.length ? model.layers.map(toggle) : "This document has no layers.");
  container.replaceChildren(switches, el("div", { class: "columns" }, el("section", {}, reader.element, tree), inspector));
  window.addEventListener("hashchange", followAddress);
  followAddress();
}

function covers(item, offset) {
  return item.span.some((start, at) => at % 2 === 0 && start <= offset && offset < item.span[at + 1]);
}
