import { byId, element, showFacts, showStatus } from "../dom.js";
import { count, duration } from "../format.js";
import { type Failure, Job } from "../job.js";
import { drawChart } from "./chart.js";
import { ASSETS, TARGETS } from "./market.js";
import type { Portfolio, Reply } from "./worker.js";

const percent = (share: number, digits = 1): string => `${(100 * share).toFixed(digits)}%`;

function showWeights({ weights }: Portfolio): void {
  const held = ASSETS.map(({ name }, j) => ({ name, weight: weights[j] })).filter(({ weight }) => weight > 0);
  const rows = held
    .sort((a, b) => b.weight - a.weight)
    .map(({ name, weight }) => {
      const [row, bar] = [element("li"), element("i")];
      bar.style.width = percent(weight);
      row.append(element("span", name), bar, element("span", percent(weight)));
      return row;
    });
  byId("weights").replaceChildren(...rows);
}

export function mountFrontier(): void {
  const [holdings, target] = ["holdings", "target"].map(byId<HTMLInputElement>);
  const job = new Job<number, Reply>(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
  let frontier: Reply | undefined;

  function draw(): void {
    const k = target.valueAsNumber;
    target.ariaValueText = byId("target-value").textContent = percent(TARGETS[k], 2);
    if (!frontier) return;
    const chosen = frontier.portfolios[k];
    drawChart(byId<SVGElement>("chart"), frontier, chosen);
    showWeights(chosen);
    showFacts("frontier-facts", {
      Risk: percent(chosen.risk, 2),
      "Without the limit": percent(frontier.unlimited[k].risk, 2),
      [`${TARGETS.length} portfolios`]: `${count(frontier.nodes)} nodes, ${duration(frontier.seconds)}`,
    });
  }

  /** While the slider moves, each frontier is finished and drawn, and the next is for wherever it is by then. */
  function trace(): void {
    const limit = holdings.valueAsNumber;
    byId("holdings-value").textContent = `at most ${limit} of ${ASSETS.length}`;
    showStatus("frontier-status", "solving…");
    if (job.running) return;
    job.start(limit, (reply: Reply | Failure) => {
      job.finish();
      if (reply.kind === "error") {
        showFacts("frontier-facts", { Cause: reply.message });
        return showStatus("frontier-status", "error");
      }
      frontier = reply;
      draw();
      if (holdings.valueAsNumber === limit) showStatus("frontier-status", "optimal");
      else trace();
    });
  }

  target.max = String(TARGETS.length - 1);
  holdings.oninput = trace;
  target.oninput = draw;
  draw();
  trace();
}
