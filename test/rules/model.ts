import { query } from "../../src/entries/jsonpath.ts";
import { tokensOf } from "../../src/value/pointer.ts";
import { isContainer, keysOf } from "../../src/value/value.ts";
import { objectOf } from "../support/arbitraries.ts";

// A naive model of the rules. Each value is a box that knows its parent, so an edit never deals with an index.

function boxOf(value, parent?, key?) {
  const box = { parent, key, leaf: value, isArray: Array.isArray(value), children: undefined };
  if (Array.isArray(value)) box.children = value.map((item) => boxOf(item, box));
  else if (isContainer(value)) box.children = keysOf(value).map((name) => boxOf(value[name], box, name));
  return box;
}

function unbox({ children, isArray, leaf }) {
  if (!children) return leaf;
  return isArray ? children.map(unbox) : objectOf(children.map((child) => [child.key, unbox(child)]));
}

const childOf = (box, token) => box?.children?.find((child, at) => (box.isArray ? String(at) : child.key) === token);
const contains = (outer, inner) => inner !== undefined && (inner === outer || contains(outer, inner.parent));
const inDocumentOrder = (box) => [box, ...(box.children ?? []).flatMap(inDocumentOrder)];

function detach(box) {
  box.parent.children = box.parent.children.filter((child) => child !== box);
}

function move(root, matches, { target }) {
  const tokens = tokensOf(target);
  const last = tokens.pop();
  const holder = tokens.reduce(childOf, root);
  const movers = matches.filter((box) => !contains(box, holder));
  if (!holder?.children || movers.length === 0) return;
  if (holder.isArray) {
    const staying = holder.children.filter((child) => !movers.includes(child)).length;
    const at = last === "-" ? staying : Number(last);
    if (!(at <= staying)) return;
    movers.forEach(detach);
    holder.children.splice(at, 0, ...movers);
  } else if (movers.length === 1 && childOf(holder, last) !== movers[0]) {
    detach(movers[0]);
    const old = childOf(holder, last);
    movers[0].key = last;
    holder.children = old
      ? holder.children.map((each) => (each === old ? movers[0] : each))
      : [...holder.children, ...movers];
  }
}

function rename(root, matches, { target }) {
  const members = inDocumentOrder(root).filter((box) => matches.includes(box) && box.key !== undefined);
  const names = members.map((box) => (target.startsWith("@") ? childOf(box.parent, target.slice(2))?.leaf : target));
  members.forEach((box, at) => {
    if (typeof names[at] === "string" && !childOf(box.parent, names[at])) box.key = names[at];
  });
}

function replace(root, matches, { value }) {
  const found = typeof value === "string" && value.startsWith("$") ? query(unbox(root), value) : [{ value }];
  if (found.length === 1) for (const box of matches) Object.assign(box, boxOf(found[0].value, box.parent, box.key));
}

function remove(_root, matches) {
  matches.filter((box) => box.parent).forEach(detach);
}

function keep(root, matches) {
  const related = (box) => matches.some((match) => contains(match, box) || contains(box, match));
  remove(
    root,
    inDocumentOrder(root).filter((box) => !related(box)),
  );
}

const EDITS = { move, rename, replace, remove, keep };

export function modelled(input, rules) {
  return rules.reduce((document, rule) => {
    const root = boxOf(document);
    const pointers = new Set(
      [rule.matcher].flat().flatMap((path) => query(document, path).map((each) => each.pointer)),
    );
    const matches = [...pointers].map((pointer) => tokensOf(pointer).reduce(childOf, root));
    EDITS[rule.op](root, matches, rule);
    return unbox(root);
  }, input);
}
