// The arrows between bars.

const ROW_HEIGHT = 24;
const LINK_LAYERS = ["link", "link-head", "chain", "handover", "chain-head", "own", "own-head"];

/** The line and the head of an arrow from one end of a bar to one end of another. */
function route(type, from, to) {
  const [x1, out] = type[0] === "F" ? [from.right, 1] : [from.left, -1];
  const [x2, into] = type[1] === "S" ? [to.left, 1] : [to.right, -1];
  const down = to.y > from.y ? 1 : -1;
  if (type === "FS" && to.entry >= x1) {
    const edge = to.y - 6 * down;
    return [
      `M${x1} ${from.y}H${to.entry}V${edge - down}`,
      `M${to.entry} ${edge}l-3 ${-4 * down}h6Z`,
    ];
  }
  const lane = to.y - (down * ROW_HEIGHT) / 2;
  return [
    `M${x1} ${from.y}h${5 * out}V${lane}H${x2 - 8 * into}V${to.y}H${x2 - into}`,
    `M${x2} ${to.y}l${-4 * into} -3v6Z`,
  ];
}

/** Adds the arrows that touch `rows`. `middle` gives a row's height, if it is listed. */
function addLinks(layers, scale, rows, middle, { showLinks, selected }) {
  const ends = (row) => {
    const [left, right, y] = [scale.x(row.start), scale.x(row.finish), middle(row)];
    if (row.start === row.finish) return { left: left - 6, right: right + 6, entry: left, y };
    return { left, right, entry: left + Math.min(4, right - left), y };
  };
  const add = (line, head, { type, from, to }) => {
    if (middle(from) === undefined || middle(to) === undefined) return;
    const outlines = route(type, ends(from), ends(to));
    layers.add(line, outlines[0]);
    layers.add(head, outlines[1]);
  };
  const handOver = (from, to) => {
    if (!showLinks || !from || !to) return;
    if (to.links.some((link) => link.from === from)) return;
    add("handover", "chain-head", { type: "FS", from, to });
  };
  for (const row of rows) {
    for (const link of row.links) {
      if (link.from === selected || link.to === selected) add("own", "own-head", link);
      else if (showLinks && link.to.chainBefore === link.from) add("chain", "chain-head", link);
      else if (showLinks) add("link", "link-head", link);
    }
    handOver(row.chainBefore, row);
    handOver(row, row.chainAfter);
  }
}
