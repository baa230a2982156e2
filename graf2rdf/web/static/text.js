// The text with its highlights, a page at a time. A document with no text gets a list instead.
"use strict";

const PAGE_CHARACTERS = 4000;
const PAGE_ROWS = 200;

function pager(count, current, turn) {
  if (count < 2) return null;
  const button = (label, page) => el("button", { disabled: page < 0 || page >= count, onclick: () => turn(page, label) }, label);
  return el("nav", { "aria-label": "Pages" }, button("Previous", current - 1), ` Page ${current + 1} of ${count} `, button("Next", current + 1));
}

// The frame that both readers share: a pager, and a box that takes the arrow keys.
function pagedReader(id, actions, { count, pageOfSelected, content }) {
  const keys = ({ key }) => ({ ArrowRight: 1, ArrowLeft: -1 })[key] && actions.step(key === "ArrowRight" ? 1 : -1);
  const box = el("div", { id, tabindex: 0, role: "group", "aria-label": "The document. The left and right arrow keys step through a layer.", onkeydown: keys });
  const navigation = el("div");
  let page = 0;

  function draw(follow = true) {
    page = Math.max(0, Math.min(follow ? pageOfSelected() ?? page : page, count() - 1));
    navigation.replaceChildren(pager(count(), page, turn) ?? "");
    box.replaceChildren(...content(page));
    if (follow) box.querySelector(".selected")?.scrollIntoView({ block: "nearest" });
  }

  function turn(wanted, label) {
    page = wanted;
    draw(false);
    box.scrollTop = 0;
    ([...navigation.querySelectorAll("button:enabled")].find((button) => button.textContent === label) ?? box).focus();
  }

  return { element: el("div", {}, navigation, box), draw };
}

function pageStarts(characters) {
  const starts = [0];
  while (characters.length - starts.at(-1) > PAGE_CHARACTERS * 1.25) {
    const limit = starts.at(-1) + PAGE_CHARACTERS;
    const ahead = characters.slice(limit, limit + PAGE_CHARACTERS / 4);
    starts.push(limit + 1 + (ahead.includes("\n") ? ahead.indexOf("\n") : ahead.indexOf(" ")));
  }
  return starts;
}

function textReader({ characters }, state, actions) {
  const starts = pageStarts(characters);

  function segment(start, end, onPage) {
    const marks = [...state.active].map((layer, row) => {
      const here = onPage.get(layer).filter((item) => covers(item, start));
      // A gap at an item's end tells it from its neighbour.
      const gap = here.some((item) => item.end === end) ? 2 : 0;
      return here.length && `linear-gradient(${layer.colour}, ${layer.colour}) 0 calc(100% - ${row * 3}px) / calc(100% - ${gap}px) 2px no-repeat`;
    }).filter(Boolean);
    const isSelected = state.selected && covers(state.selected, start);
    const style = { background: [...marks, isSelected ? "var(--selection)" : "transparent"].join(", "), "padding-bottom": `${state.active.size * 3}px` };
    const click = () => getSelection().isCollapsed && actions.pick(start);
    return el("span", { class: `${marks.length ? "marked" : ""} ${isSelected ? "selected" : ""}`, style, onclick: click }, characters.slice(start, end).join(""));
  }

  function content(page) {
    const from = starts[page], to = starts[page + 1] ?? characters.length;
    const onPage = new Map([...state.active].map((layer) => [layer, layer.shown.filter((item) => item.start < to && item.end > from)]));
    const cuts = new Set([from, to, ...(state.selected?.span ?? []), ...[...onPage.values()].flat().flatMap((item) => item.span)]);
    for (let at = from; at < to; at++) if (/\s/.test(characters[at])) cuts.add(at).add(at + 1);
    const offsets = [...cuts].filter((at) => at >= from && at <= to).sort((a, b) => a - b);
    const lines = [[]];
    offsets.slice(0, -1).forEach((start, at) => {
      if (characters[start] === "\n") lines.push([]);
      else if (lines.at(-1).length || !/\s/.test(characters[start])) lines.at(-1).push(segment(start, offsets[at + 1], onPage));
    });
    // Each line takes its own direction. A run of blank lines is shown as one.
    return lines.filter((line, at) => line.length || lines[at - 1]?.length).map((line) => el("p", { dir: "auto" }, line));
  }

  const pageOfSelected = () => (state.selected?.span.length ? starts.findLastIndex((start) => start <= state.selected.start) : null);
  return pagedReader("text", actions, { count: () => starts.length, pageOfSelected, content });
}

function listReader(model, state, actions) {
  const listed = () => [...state.active].flatMap((layer) => layer.shown);

  function row(item) {
    const features = item.annotations.flatMap((annotation) => annotation.features).map(([name, value]) => `${name}: ${value}`);
    return el("tr", { class: item === state.selected && "selected" },
      el("td", {}, el("button", { class: "link", onclick: () => actions.select(item) }, labelOf(item))),
      el("td", {}, placeOf(item)), el("td", { dir: "auto" }, shortened(features.join(", "), 200)));
  }

  function content(page) {
    const rows = listed().slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map(row);
    const head = el("thead", {}, el("tr", {}, ["Label", "Anchors", "Features"].map((name) => el("th", { scope: "col" }, name))));
    const note = el("p", { class: "empty" }, `This document has no text. ${rows.length ? "" : "Switch on a layer to list its nodes."}`);
    return rows.length ? [note, el("table", {}, head, el("tbody", {}, rows))] : [note];
  }

  const pageOfSelected = () => (listed().includes(state.selected) ? Math.floor(listed().indexOf(state.selected) / PAGE_ROWS) : null);
  return pagedReader("list", actions, { count: () => Math.ceil(listed().length / PAGE_ROWS), pageOfSelected, content });
}
