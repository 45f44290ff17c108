import type { Progress } from "qpwasm";
import { byId, element, oncePerFrame, setAvailable, showFacts, showStatus } from "../dom.js";
import { count, decimal, duration } from "../format.js";
import { type Failure, Job } from "../job.js";
import { onFileDropped } from "./drop.js";
import { convergencePlot } from "./plot.js";
import { sampleModel } from "./sample.js";
import { showValues } from "./table.js";
import type { Reply, Request, Solution } from "./worker.js";

function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(element("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function mountModel(): void {
  const [picker, filter] = ["file", "filter"].map(byId<HTMLInputElement>);
  const method = byId<HTMLSelectElement>("method");
  const job = new Job<Request, Reply>(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
  const plot = convergencePlot(byId("plot"));
  let file: File | undefined;
  let solution: Solution | undefined;
  let steps: Progress[] = [];
  let size: Record<string, string> = {};
  const draw = oncePerFrame(() => plot(steps));

  function showState(status: string, message = ""): void {
    showStatus("model-status", status);
    byId("model-message").textContent = message;
    byId("values").hidden = !solution;
    setAvailable("model-cancel", job.running);
    setAvailable("download", solution !== undefined);
  }

  function finish(status: string, message?: string): void {
    job.stop();
    showState(status, message);
  }

  function receive(reply: Reply | Failure): void {
    switch (reply.kind) {
      case "read":
        size = { Variables: count(reply.variables), Rows: count(reply.rows) };
        showFacts("model-facts", size);
        byId("model-warnings").textContent = reply.warnings.join(" ");
        return showState("solving…");
      case "progress": {
        steps = steps.concat(reply.steps);
        const { objective, iteration, method, seconds } = steps.at(-1)!;
        showFacts("model-facts", {
          ...size,
          Objective: decimal(objective),
          Iterations: count(iteration),
          Method: method,
          Time: duration(seconds),
        });
        byId("plot").hidden = false;
        return draw();
      }
      case "solved":
        solution = reply;
        showValues(solution, filter.value);
        return finish(reply.result.status, reply.result.message);
      case "error":
        return finish("error", reply.message);
    }
  }

  function open(chosen: File | undefined): void {
    if (!chosen) return;
    [file, solution, steps, filter.value] = [chosen, undefined, [], ""];
    byId("model-name").textContent = file.name;
    byId("model-warnings").textContent = "";
    byId("plot").hidden = true;
    showFacts("model-facts", {});
    job.start({ file, method: method.value as Request["method"] }, receive);
    showState("reading…");
  }

  onFileDropped(byId("drop"), open);
  picker.onchange = () => open(picker.files?.[0]);
  // Emptied first, so that the same file can be chosen again.
  picker.onclick = () => void (picker.value = "");
  method.onchange = () => open(file);
  filter.oninput = () => solution && showValues(solution, filter.value);
  byId("sample").onclick = () => open(sampleModel());
  byId("model-cancel").onclick = () => {
    if (job.running) finish("cancelled");
  };
  byId("download").onclick = () => {
    if (solution && file) save(solution.download, `${file.name}.result.json`);
  };
  showState("No model yet");
}
