// Building elements. Strings always become text nodes, so no name is ever read as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function byId(id) {
  return document.getElementById(id);
}

function box(left, top, right, bottom) {
  return `M${left} ${top}H${right}V${bottom}H${left}Z`;
}

/** Collects outlines into one path for each class, painted in the order of `classes`. */
class Layers {
  constructor(classes) {
    this.outlines = new Map(classes.map((name) => [name, new Set()]));
  }

  add(name, outline) {
    this.outlines.get(name).add(outline);
  }

  paths() {
    return [...this.outlines]
      .filter(([, outlines]) => outlines.size > 0)
      .map(([name, outlines]) => shape("path", { class: name, d: [...outlines].join("") }));
  }
}
