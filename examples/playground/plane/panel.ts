import type { Result } from "qpwasm";
import { byId, element, oncePerFrame, showFacts, showStatus } from "../dom.js";
import { duration } from "../format.js";
import { solveScene } from "./answer.js";
import { drawContours } from "./contours.js";
import { addHandle, type Handle } from "./handle.js";
import { drawOverlay } from "./overlay.js";
import { heading, type Scene, SCENES, step } from "./scene.js";

const SLIDERS = ["along", "across", "tilt"] as const;

const EXPLANATIONS: Record<string, string> = {
  optimal: "No feasible point is lower. The constraints that hold it back are drawn bold.",
  "local-optimum": "The objective is not convex. This is the best of several local searches.",
  infeasible: "The constraints conflict. The dashed lines are the smallest shift that makes them meet.",
  unbounded: "The objective falls without limit along the orange ray.",
};

function handlesOf(scene: Scene): Handle[] {
  const centre: Handle = {
    label: "Move the objective",
    text: "+",
    kind: "centre",
    position: () => scene.objective.centre,
    moveTo: (point) => (scene.objective.centre = point),
  };
  const lines = scene.constraints.flatMap((_, i): Handle[] => {
    const line = () => scene.constraints[i];
    return [
      {
        label: `Move constraint ${i + 1}`,
        text: String(i + 1),
        position: () => line().point,
        moveTo: (point) => (line().point = point),
      },
      {
        label: `Turn constraint ${i + 1}`,
        kind: "ring",
        position: () => step(line().point, heading(line().angle), 0.9),
        moveTo: ([x, y]) => (line().angle = (Math.atan2(y - line().point[1], x - line().point[0]) * 180) / Math.PI),
        nudge: ([dx, dy]) => (line().angle += 5 * (dy - dx)),
      },
    ];
  });
  return [centre, ...lines];
}

function showResult({ status, message, x, objective, shift, direction, method, seconds }: Result): void {
  const pair = (v: Float64Array): string => `(${v[0].toFixed(2)}, ${v[1].toFixed(2)})`;
  const facts: Record<string, string> = shift
    ? { "Closest feasible point": pair(x), Shift: Math.hypot(...shift).toFixed(3) }
    : direction
      ? { From: pair(x), Direction: pair(direction) }
      : { Point: pair(x), Objective: objective.toFixed(4) };
  showStatus("plane-status", status);
  byId("plane-message").textContent = EXPLANATIONS[status] ?? message;
  showFacts("plane-facts", { ...facts, Method: method, Time: duration(seconds) });
}

/** A problem this small is solved on the main thread, afresh for each frame. */
export function mountPlane(): void {
  const scene = structuredClone(SCENES.Convex);
  let drawn = "";

  const update = oncePerFrame(() => {
    const { objective } = scene;
    for (const name of SLIDERS) {
      byId<HTMLInputElement>(name).valueAsNumber = objective[name];
      byId(`${name}-value`).textContent = name === "tilt" ? `${objective.tilt}°` : objective[name].toFixed(1);
    }
    if (drawn !== JSON.stringify(objective)) drawContours(byId("contours"), objective);
    drawn = JSON.stringify(objective);
    for (const place of placers) place();
    const result = solveScene(scene);
    drawOverlay(byId("overlay"), scene, result);
    showResult(result);
  });
  const placers = handlesOf(scene).map((handle) => addHandle(byId("board"), handle, update));

  for (const name of SLIDERS) {
    byId(name).oninput = () => {
      scene.objective[name] = byId<HTMLInputElement>(name).valueAsNumber;
      update();
    };
  }
  for (const [name, example] of Object.entries(SCENES)) {
    byId("scenes").appendChild(element("button", name)).onclick = () => {
      Object.assign(scene, structuredClone(example));
      update();
    };
  }
  update();
}
