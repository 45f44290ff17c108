import type { Result } from "qpwasm";
import { svgElement as shape } from "../dom.js";
import { heading, outward, type Point, type Scene, step } from "./scene.js";

/** Far enough to be off the board. */
const FAR = 30;

const path = (kind: string, points: Point[]): SVGElement =>
  shape("polyline", { class: kind, points: points.map(([x, y]) => `${x},${-y}`).join(" ") });

/** Draws the constraints and the answer, with the shifted constraints or the ray if there is no optimum. */
export function drawOverlay(svg: SVGElement, { constraints }: Scene, { x, y, shift, direction }: Result): void {
  const shades: SVGElement[] = [];
  const marks: SVGElement[] = [];
  constraints.forEach((constraint, i) => {
    const ends = [-FAR, FAR].map((length) => step(constraint.point, heading(constraint.angle), length));
    const moved = (length: number): Point[] => ends.map((end) => step(end, outward(constraint), length));
    shades.push(path("outside", [...ends, ...moved(FAR).reverse()]));
    marks.push(path(!shift && !direction && y[i] > 1e-7 ? "edge active" : "edge", ends));
    if (shift && Math.abs(shift[i]) > 1e-7) marks.push(path("shifted", moved(-shift[i])));
  });
  const answer: Point = [x[0], x[1]];
  if (direction) marks.push(path("ray", [answer, step(answer, [direction[0], direction[1]], FAR)]));
  svg.replaceChildren(...shades, ...marks, shape("circle", { class: "point", cx: x[0], cy: -x[1], r: 0.12 }));
}
