// The SVG paths of transitions, in a layout whose states and labels stand in columns.

export interface CurvePoint {
  readonly x: number;
  readonly y: number;
}

/** The point is its centre. */
export interface Box extends CurvePoint {
  readonly width: number;
  readonly height: number;
}

/** The straight piece that carries an arrow's head, and how far from a box's corners an arrow stays. */
const [HEAD, CORNER] = [6, 8];

/** How far from its state a loop's control points lie. */
const LOOP = 20;

const at = (x: number, y: number): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** Level within each column, and bent only between two, so that it crosses no label or state. */
export function curveBetween(from: Box, to: Box, bends: readonly CurvePoint[], boxes: readonly Box[]): string {
  const direction = Math.sign(to.x - from.x);
  const reach = (x: number): number =>
    (direction * Math.max(0, ...boxes.map((box) => (Math.abs(box.x - x) < 1 ? box.width : 0)))) / 2;
  const port = (box: Box, { y }: CurvePoint): CurvePoint => {
    const room = box.height / 2 - CORNER;
    return { x: box.x, y: Math.max(box.y - room, Math.min(box.y + room, y)) };
  };
  const stops = [port(from, bends[0] ?? to), ...bends, port(to, bends.at(-1) ?? from)];
  const pieces = stops.slice(1).map(({ x, y }, index) => {
    const before = stops[index];
    const start = before.x + reach(before.x);
    const end = x - reach(x) - (index === bends.length ? direction * HEAD : 0);
    const middle = (start + end) / 2;
    return `L${at(start, before.y)}C${at(middle, before.y)} ${at(middle, y)} ${at(end, y)}`;
  });
  const side = (box: Box, sign: number): number => box.x + (sign * direction * box.width) / 2;
  return `M${at(side(from, 1), stops[0].y)}${pieces.join("")}L${at(side(to, -1), stops[stops.length - 1].y)}`;
}

/** On the side of its label. The loops of one state coincide, and the layout's own points are of no use for them. */
export function loopOn(state: Box, label: CurvePoint): string {
  const direction = Math.sign(label.y - state.y);
  const side = state.y + (direction * state.height) / 2;
  const [left, right, bulge] = [state.x - CORNER, state.x + CORNER, side + direction * LOOP];
  return `M${at(left, side)}C${at(left - CORNER, bulge)} ${at(right + CORNER, bulge)} ${at(right, side)}`;
}
