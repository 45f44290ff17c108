import type { Progress } from "qpwasm";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";

const HEIGHT = 240;
const SERIES = [
  { key: "primal", label: "Primal residual", stroke: "#24607d" },
  { key: "dual", label: "Dual residual", stroke: "#e2712f" },
  { key: "gap", label: "Gap", stroke: "#566670" },
] as const;

/** Zero has no logarithm, so it is drawn at the floor. */
const exponent = (value: number): number | null => (Number.isFinite(value) ? Math.log10(Math.max(value, 1e-16)) : null);

/** Puts a plot of the residuals in `host`, and returns the function that redraws it. */
export function convergencePlot(host: HTMLElement): (steps: Progress[]) => void {
  const axis: uPlot.Axis = {
    stroke: "#566670",
    grid: { stroke: "#eceeec", width: 1 },
    ticks: { show: false },
    incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 5e3, 1e4, 1e5, 1e6],
  };
  const plot = new uPlot(
    {
      width: 300,
      height: HEIGHT,
      scales: { x: { time: false } },
      cursor: { show: false },
      legend: { live: false },
      axes: [
        { ...axis, label: "Iteration", size: 28 },
        { ...axis, values: (_, ticks) => ticks.map((tick) => `1e${tick}`) },
      ],
      series: [{}, ...SERIES.map(({ label, stroke }) => ({ label, stroke, width: 2 }))],
    },
    [[], [], [], []],
    host,
  );
  new ResizeObserver(() => plot.setSize({ width: host.clientWidth || 300, height: HEIGHT })).observe(host);
  return (steps) =>
    plot.setData([
      steps.map((_, k) => k),
      ...SERIES.map(({ key }) => steps.map((step) => exponent(step.residuals[key]))),
    ]);
}
