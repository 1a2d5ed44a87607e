// Draws states on a grid, with labelled arrows between them.

import { h, svg } from "./dom.js";

const [COLUMN, ROW, WIDTH, HEIGHT, MARGIN, CLEARANCE, LANE] = [222, 98, 142, 40, 14, 6, 11];
const centre = ([column, row]) => [column * COLUMN, row * ROW];

/** Where a line from the middle of a box towards a point leaves the box. */
function border([x, y], [towardsX, towardsY]) {
  const [dx, dy] = [towardsX - x, towardsY - y];
  const share = Math.min((WIDTH / 2 + CLEARANCE) / Math.abs(dx), (HEIGHT / 2 + CLEARANCE) / Math.abs(dy));
  return [x + dx * share, y + dy * share];
}

function arrow([from, to, label, ...via], states, arrows, current) {
  let points = [states[from], ...via, states[to]].map(centre);
  points = [border(points[0], points[1]), ...points.slice(1, -1), border(points.at(-1), points.at(-2))];
  const middle = Math.floor(points.length / 2);
  const [[x1, y1], [x2, y2]] = [points[middle - 1], points[middle]];
  const hasOpposite = !via.length && arrows.some(([start, end, , corner]) => start === to && end === from && !corner);
  const [right, down] = hasOpposite ? [Math.sign(y2 - y1), Math.sign(x1 - x2)] : [0, 0];
  const beside = x1 === x2 ? (right || 1) * 9 : right * 4;
  const above = y1 === y2 ? (down || -1) * 13 : down * 10;
  const words = (text, side) =>
    svg("text", { class: beside > 0 ? "start" : beside < 0 && "end", x: (x1 + x2) / 2 + beside, y: (y1 + y2) / 2 + above * side }, text);
  return svg("g", { class: from === current ? "edge open" : "edge", transform: `translate(${right * LANE} ${down * LANE * 0.6})` },
    svg("polyline", { points: points.join(" "), "marker-end": "url(#arrowhead)" }),
    label.split("\n").map((text, index) => text && words(text, index ? -1 : 1)));
}

function box(name, [x, y], isCurrent) {
  return svg("g", { "aria-current": isCurrent && "step" },
    svg("rect", { x: x - WIDTH / 2, y: y - HEIGHT / 2, width: WIDTH, height: HEIGHT, rx: 10 }),
    svg("text", { x, y }, name));
}

/**
 * `states` maps names to [column, row]. An arrow is [from, to, label, ...corners], and needs both its states.
 * A label's second line goes under a level arrow.
 */
export function diagram({ states, arrows, current }) {
  const drawn = arrows.filter(([from, to]) => states[from] && states[to]);
  const boxes = Object.values(states).map(centre);
  const corners = [
    ...boxes.flatMap(([x, y]) => [[x - WIDTH / 2, y - HEIGHT / 2], [x + WIDTH / 2, y + HEIGHT / 2]]),
    ...drawn.flatMap((each) => each.slice(3)).map(centre),
  ];
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const [left, top] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN];
  const [width, height] = [Math.max(...xs) + MARGIN - left, Math.max(...ys) + MARGIN - top];
  const viewBox = [left, top, width, height].join(" ");
  const head = { id: "arrowhead", viewBox: "0 0 10 10", refX: 8, refY: 5, markerWidth: 10, markerHeight: 10 };
  const picture = svg("svg", { class: "diagram", viewBox, role: "img", "aria-label": `Life cycle. Present state: ${current}` },
    svg("marker", { ...head, markerUnits: "userSpaceOnUse", orient: "auto" }, svg("path", { d: "M0 0 10 5 0 10z" })),
    drawn.map((each) => arrow(each, states, drawn, current)),
    Object.entries(states).map(([name, place]) => box(name, centre(place), name === current)));
  picture.style.maxWidth = `${width / 16}rem`; // its text is never larger than the page's
  const frame = h("div.scroll.bleed", null, picture);
  // Where the screen is too narrow for it all, the present state is the part to show.
  requestAnimationFrame(() => (frame.scrollLeft = ((centre(states[current])[0] - left) / width) * frame.scrollWidth - frame.clientWidth / 2));
  return frame;
}
