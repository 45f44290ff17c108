import { byId, oncePerFrame, setAvailable, showFacts, showStatus } from "../dom.js";
import { count, decimal, duration } from "../format.js";
import { Job } from "../job.js";
import { obstacleHeights, type ObstacleName } from "./problem.js";
import { drawRelief } from "./relief.js";
import { type Surface, toSurface } from "./surface.js";
import type { Engine, Reply, Request } from "./worker.js";

export function mountMembrane(): void {
  const [grid, turn, compare] = ["grid", "turn", "compare"].map(byId<HTMLInputElement>);
  const shape = byId<HTMLSelectElement>("obstacle");
  const job = new Job<Request, Reply>(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
  const times = { wasm: 0, js: 0 };
  let surface: Surface | undefined;
  let current: Engine = "wasm";

  const draw = oncePerFrame(() => {
    if (surface) drawRelief(byId("surface"), surface, (turn.valueAsNumber * Math.PI) / 180);
  });

  function showTime(engine: Engine, seconds: number, text: string): void {
    times[engine] = seconds;
    byId(`${engine}-time`).textContent = text;
    const longest = Math.max(times.wasm, times.js) || 1;
    for (const [name, time] of Object.entries(times)) byId(`${name}-bar`).style.width = `${(100 * time) / longest}%`;
  }

  function stop(): void {
    job.stop();
    setAvailable("membrane-cancel", false);
  }

  function interrupt(reason: string): void {
    stop();
    showTime(current, 0, reason);
    if (current === "wasm") showStatus("membrane-status", reason);
  }

  /** The two engines run one after the other, so that neither slows the other. Only the first is drawn. */
  function run(engine: Engine, obstacle: ObstacleName, side: number): void {
    const heights = obstacleHeights(obstacle, side);
    current = engine;
    setAvailable("membrane-cancel", true);
    showTime(engine, 0, "starting…");
    job.start({ engine, obstacle, side }, (reply) => {
      if (reply.kind === "error") {
        interrupt("error");
        return showFacts("membrane-facts", { Cause: reply.message });
      }
      const { x, iteration, objective, seconds, status } = reply;
      const ratio = engine === "js" && status ? `, ${(seconds / times.wasm).toFixed(1)}× as long` : "";
      showTime(engine, seconds, duration(seconds) + (status ? ratio : "…"));
      if (status) stop();
      if (engine === "js") return;
      surface = toSurface(x, heights, side);
      draw();
      showStatus("membrane-status", status ?? "solving…");
      showFacts("membrane-facts", {
        Variables: count(x.length),
        "In contact": count(surface.contacts),
        Energy: decimal(objective),
        Iterations: count(iteration),
      });
      if (status && compare.checked) run("js", obstacle, side);
    });
  }

  function start(): void {
    showStatus("membrane-status", "solving…");
    showFacts("membrane-facts", { Variables: count(grid.valueAsNumber ** 2) });
    showTime("js", 0, "–");
    run("wasm", shape.value as ObstacleName, grid.valueAsNumber);
  }

  function showSize(): void {
    byId("grid-size").textContent = `${grid.value} × ${grid.value}`;
  }

  grid.oninput = showSize;
  turn.oninput = draw;
  grid.onchange = shape.onchange = byId("membrane-solve").onclick = start;
  byId("membrane-cancel").onclick = () => {
    if (job.running) interrupt("cancelled");
  };
  showSize();
  // Not before the panel is in view, so that its race does not share the processor with the panels above.
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    watcher.disconnect();
    if (byId("membrane-status").textContent === "") start();
  });
  watcher.observe(byId("surface"));
}
