// Return against risk, in SVG.
import { svgElement as shape } from "../dom.js";
import { ASSETS } from "./market.js";
import type { Portfolio, Reply } from "./worker.js";

/** The plotted area, in the units of the `viewBox`, and the percentages that its edges stand for. */
const [LEFT, RIGHT, TOP, BOTTOM] = [62, 730, 14, 420];
const RISKS = [5, 10, 15, 20, 25, 30, 35];
const RETURNS = [2, 4, 6, 8, 10, 12];

const share = (ticks: number[], value: number): number => (100 * value - ticks[0]) / (ticks.at(-1)! - ticks[0]);
const xOf = (risk: number): number => LEFT + share(RISKS, risk) * (RIGHT - LEFT);
const yOf = (mean: number): number => BOTTOM - share(RETURNS, mean) * (BOTTOM - TOP);

type Place = Pick<Portfolio, "risk" | "mean">;

const circle = ({ risk, mean }: Place, r: number, kind: string): SVGElement =>
  shape("circle", { cx: xOf(risk), cy: yOf(mean), r, class: kind });

const curve = (places: Place[], kind: string): SVGElement =>
  shape("polyline", { points: places.map(({ risk, mean }) => `${xOf(risk)},${yOf(mean)}`).join(" "), class: kind });

function axes(): SVGElement[] {
  const label = (text: string, attributes: Record<string, number | string>): SVGElement =>
    Object.assign(shape("text", { "text-anchor": "middle", ...attributes }), { textContent: text });
  return [
    ...RISKS.flatMap((tick) => {
      const x = xOf(tick / 100);
      return [shape("line", { x1: x, x2: x, y1: TOP, y2: BOTTOM }), label(`${tick}%`, { x, y: BOTTOM + 20 })];
    }),
    ...RETURNS.flatMap((tick) => {
      const y = yOf(tick / 100);
      return [shape("line", { x1: LEFT, x2: RIGHT, y1: y, y2: y }), label(`${tick}%`, { x: LEFT - 22, y: y + 4 })];
    }),
    label("Risk (standard deviation)", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 44 }),
    label("Expected return", { transform: `translate(13 ${(TOP + BOTTOM) / 2}) rotate(-90)` }),
  ];
}

export function drawChart(svg: SVGElement, { portfolios, unlimited }: Reply, chosen: Portfolio): void {
  const assets = ASSETS.map((asset, j) => {
    const dot = circle(asset, 4.5, chosen.weights[j] > 0 ? "asset held" : "asset");
    dot.append(Object.assign(shape("title", {}), { textContent: asset.name }));
    return dot;
  });
  svg.replaceChildren(
    ...axes(),
    curve(unlimited, "unlimited"),
    curve(portfolios, "limited"),
    ...portfolios.map((portfolio) => circle(portfolio, 2.5, "solved")),
    ...assets,
    circle(chosen, 8, "chosen"),
  );
}
