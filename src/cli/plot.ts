import type { Answer } from "./protocol.js";
import { counted, printable, rounded, shorten } from "./text.js";

const [WIDTH, HEIGHT] = [720, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [64, 696, 96, 348];
const MOST_TICKS = 8;
const MOST_DOTS = 40;
/** The colours of Okabe and Ito, with dashes, so that the lines differ for every reader and in print. */
const SERIES = [
  { key: "primal", label: "primal residual", colour: "#0072b2", dashes: "none" },
  { key: "dual", label: "dual residual", colour: "#d55e00", dashes: "7 4" },
  { key: "gap", label: "duality gap", colour: "#009e73", dashes: "2 3" },
] as const;

const TREE_SERIES = [
  { key: "objective", label: "best point", colour: "#0072b2", dashes: "none" },
  { key: "bound", label: "proven bound", colour: "#d55e00", dashes: "7 4" },
] as const;

interface Curve {
  label: string;
  colour: string;
  dashes: string;
  points: [across: number, up: number][];
}
interface Axis {
  at: (value: number) => number;
  ticks: [value: number, label: string][];
}

const markup = (text: string): string => printable(text).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
const place = (from: number, to: number, share: number): number => Number((from + (to - from) * share).toFixed(1));
const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${markup(content)}</text>`;

function iterationAxis(last: number): Axis {
  const end = Math.max(last, 1);
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(end / MOST_TICKS)));
  const step = decade * ([1, 2, 5].find((k) => end <= k * decade * MOST_TICKS) ?? 10);
  const ticks: Axis["ticks"] = [];
  for (let value = 0; value <= end; value += step) ticks.push([value, String(value)]);
  return { at: (value) => place(LEFT, RIGHT, value / end), ticks };
}

/** Logarithmic. An exact zero has no logarithm, and gets a line of its own at the bottom. */
function residualAxis(values: number[]): Axis {
  const logs = values.filter((value) => value > 0 && value < Infinity).map(Math.log10);
  const [least, most] = logs.length > 0 ? [Math.floor(Math.min(...logs)), Math.ceil(Math.max(...logs))] : [0, 0];
  const step = Math.max(1, Math.ceil((most - least) / (MOST_TICKS - 1)));
  const low = step * Math.floor(least / step);
  const high = Math.max(step * Math.ceil(most / step), low + step);
  const floor = values.includes(0) ? low - step : low;
  const ticks: Axis["ticks"] = floor < low ? [[0, "0"]] : [];
  for (let power = low; power <= high; power += step) ticks.push([10 ** power, power === 0 ? "1" : `1e${power}`]);
  const at = (value: number): number =>
    place(BOTTOM, TOP, (Math.min(Math.max(Math.log10(value), floor), high) - floor) / (high - floor));
  return { at, ticks };
}

/** Linear, in steps of 1, 2 or 5 times a power of ten. */
function objectiveAxis(values: number[]): Axis {
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const span = Math.max(most - least, 1e-4 * Math.abs(most)) || 1;
  const decade = 10 ** Math.floor(Math.log10(span / (MOST_TICKS - 2)));
  const step = decade * ([1, 2, 5].find((k) => span <= k * decade * (MOST_TICKS - 2)) ?? 10);
  const low = Math.floor(least / step);
  const count = Math.max(Math.ceil(most / step) - low, 1);
  const ticks = Array.from({ length: count + 1 }, (_, k): Axis["ticks"][0] => [
    (low + k) * step,
    rounded((low + k) * step, 6),
  ]);
  return { at: (value) => place(BOTTOM, TOP, (value / step - low) / count), ticks };
}

function draw(curves: Curve[], across: Axis, up: Axis): string[] {
  return curves.flatMap(({ points, label, colour, dashes }, k) => {
    const spots = points.map(([x, y]) => [across.at(x), up.at(y)]);
    const stroke = `fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"`;
    const dots = spots.length <= MOST_DOTS ? spots : spots.slice(-1);
    const legend = LEFT + 150 * k;
    return [
      `<polyline points="${spots.join(" ")}" ${stroke} stroke-linejoin="round"/>`,
      ...dots.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.5" fill="${colour}"/>`),
      `<path d="M${legend} 74h28" ${stroke}/>`,
      text(legend + 35, 78, label),
    ];
  });
}

/** Both end at the result: the three residuals against the iterations, or a tree's best point and bound against its nodes. */
function curvesOf({ history, result }: Answer): Curve[] {
  const { nodes, iterations, residuals } = result;
  if (result.method === "branch-and-bound") {
    // Without a feasible point, the result's objective is that of a relaxation.
    const found = result.status === "optimal" || history.some(({ objective }) => Number.isFinite(objective));
    const last = { nodes, bound: result.bound, objective: found ? result.objective : NaN };
    return TREE_SERIES.map((series) => ({
      ...series,
      points: [...history, last].map((point) => [point.nodes!, point[series.key]!]),
    }));
  }
  const points = [...history.filter(({ iteration }) => iteration < iterations), { iteration: iterations, residuals }];
  return SERIES.map((series) => ({
    ...series,
    points: points.map((point) => [point.iteration, point.residuals[series.key]]),
  }));
}

export function plotConvergence(answer: Answer, title: string): string {
  const { iterations, nodes, status, method, objective } = answer.result;
  const curves = curvesOf(answer).map((curve) => ({
    ...curve,
    points: curve.points.filter(([, y]) => Number.isFinite(y)),
  }));
  const values = curves.flatMap(({ points }) => points.map(([, y]) => y));
  const [unit, last, up] =
    method === "branch-and-bound"
      ? ["node", nodes!, objectiveAxis(values)]
      : ["iteration", iterations, residualAxis(values)];
  const across = iterationAxis(last);
  const summary = `${status} after ${counted(last, unit)}, ${method}, objective ${rounded(objective, 8)}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#555">`,
    `<title>${markup(`Convergence of ${title}: ${summary}`)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 30, shorten(title, 60), 'font-size="16" font-weight="600" fill="#111"'),
    text(LEFT, 50, summary),
    ...up.ticks.flatMap(([value, label]) => [
      `<path d="M${LEFT} ${up.at(value)}H${RIGHT}" stroke="#e6e6e6"/>`,
      text(LEFT - 10, up.at(value), label, 'dy="4" text-anchor="end"'),
    ]),
    ...across.ticks.flatMap(([value, label]) => [
      `<path d="M${across.at(value)} ${BOTTOM}v5" stroke="#999"/>`,
      text(across.at(value), BOTTOM + 19, label, 'text-anchor="middle"'),
    ]),
    text((LEFT + RIGHT) / 2, BOTTOM + 39, unit, 'text-anchor="middle"'),
    ...draw(curves, across, up),
    "</svg>\n",
  ].join("\n");
}
