// Draws the tree around the selection in SVG.
"use strict";

const TREE_NODES = 300;
const LEVEL = 44;
const RIGHT_TO_LEFT = /^\P{L}*[\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}]/u;

// Each node once, so that cycles and shared nodes end. Null if it is too large to read.
function branchesOf(root) {
  const seen = new Set([root]);
  const top = { item: root, depth: 0 };
  const all = [top];
  for (const branch of all) {
    const fresh = branch.item.edges.filter(({ target, annotations }) => !annotations.length && !seen.has(target) && seen.add(target));
    if (seen.size > TREE_NODES) return null;
    branch.children = fresh.map(({ target }) => ({ item: target, depth: branch.depth + 1 }));
    all.push(...branch.children);
  }
  // Files often list edges out of text order. A trace points at words elsewhere, so it has no place.
  for (const branch of all.toReversed()) {
    const placed = branch.children.filter((child) => child.start !== undefined).sort((a, b) => a.start - b.start);
    branch.children = [...branch.children.filter((child) => child.start === undefined), ...placed];
    branch.start = branch.item.edges.some((edge) => !edge.annotations.length) ? placed[0]?.start : branch.item.start;
  }
  return all;
}

// Climbs as far as is readable. A node with no annotation only gathers a document's trees.
function treeAbove(item) {
  let tree = branchesOf(item);
  for (const climbed = new Set([item]); tree; ) {
    const parent = item.parents.find((node) => node.annotations.length && !climbed.has(node));
    const larger = parent && branchesOf(parent);
    if (!larger) break;
    climbed.add((item = parent));
    tree = larger;
  }
  return tree;
}

// The selection's own tree if that is deep, else the deepest that any layer has at that place.
function chooseTree(model, item) {
  const depth = (tree) => tree?.at(-1).depth ?? 0;
  const own = treeAbove(item);
  if ((depth(own) > 1 && item.edges.length) || !item.span.length) return depth(own) ? own : null;
  const innermost = model.layers.map((layer) => layer.shown.findLast((node) => node.edges.length && covers(node, item.start)));
  const trees = [own, ...innermost.filter(Boolean).map(treeAbove)].filter(depth);
  return trees.sort((a, b) => depth(b) - depth(a))[0];
}

function captionsOf({ item, children, start }, model) {
  if (item.word) return [shortened(item.word[0] ?? labelOf(item), 20), shortened(item.word[1], 24)];
  const features = new Map(item.annotations.flatMap((annotation) => annotation.features));
  const tag = ["msd", "pos", "functor", "afun", "deprel", "FE", "frameName"].map((name) => features.get(name)).find(Boolean);
  const word = features.get("t_lemma") ?? features.get("form") ?? (children.length || start === undefined ? "" : model.textOf(item));
  return [shortened(tag ?? labelOf(item), 20), shortened(word, 24)];
}

function layOut(branch, left, model) {
  branch.captions = captionsOf(branch, model);
  const own = 16 + 8 * Math.max(...branch.captions.map((caption) => caption.length));
  let right = left;
  for (const child of branch.children) right = layOut(child, right, model);
  right = Math.max(right, left + own);
  const xs = branch.children.map((child) => child.x);
  branch.x = Math.max(left + own / 2, Math.min(right - own / 2, xs.length ? (xs[0] + xs.at(-1)) / 2 : 0));
  return right;
}

function showTree(section, model, selected, select) {
  const tree = selected && chooseTree(model, selected);
  if (!tree) return section.replaceChildren();
  const width = layOut(tree[0], 0, model);
  const mirrored = RIGHT_TO_LEFT.test(model.textOf(tree[0].item));
  const level = LEVEL + (tree.some((branch) => branch.children.length && branch.captions[1]) ? 16 : 0);
  const x = (branch) => (mirrored ? width - branch.x : branch.x);
  const y = (branch) => 18 + branch.depth * level;
  const lines = tree.flatMap((branch) => branch.children.map((child) => (
    svg("line", { x1: x(branch), y1: y(branch) + (branch.captions[1] ? 22 : 6), x2: x(child), y2: y(child) - 14 })
  )));
  const isHere = ({ item, children }) => item === selected || (!children.length && item.start === selected.start && item.end === selected.end);
  const labels = tree.map((branch) => svg("g", { class: isHere(branch) && "current", onclick: () => select(branch.item) },
    branch.captions.map((caption, row) => svg("text", { x: x(branch), y: y(branch) + 17 * row, class: row ? "word" : "label" }, caption))));
  const title = `Tree in layer ${tree[0].item.layer.name}`;
  const picture = svg("svg", { width, height: y(tree.at(-1)) + 28, role: "img", "aria-label": title }, lines, labels);
  const frame = el("div", { tabindex: 0 }, picture);
  section.replaceChildren(el("h2", {}, title), frame);
  frame.scrollLeft = x(tree.find(isHere) ?? tree[0]) - frame.clientWidth / 2;
}
