import { byId, element, showFacts, showStatus } from "../dom.js";
import { count, decimal, duration } from "../format.js";
import { type Failure, Job } from "../job.js";
import { EXAMPLES } from "./examples.js";
import { keepInLink, modelInLink, protectFromAnchors } from "./link.js";
import { LpEditor } from "./text.js";
import type { Entry, Reply } from "./worker.js";

/** Milliseconds without a key before the model is solved, and before a solve is said to be under way. */
const PAUSE = 150;
const PATIENCE = 300;
const MOST_ROWS = 200;

/** The solver gives about eight digits of a column's largest number. What lies below them shows as 0. */
function columnOf(numbers: number[]): string[] {
  const least = 1e-9 * numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  return numbers.map((number) => decimal(Math.abs(number) > least ? number : 0, 6));
}

function showTable(id: string, title: string, entries: Entry[]): void {
  const shown = entries.slice(0, MOST_ROWS);
  const { move, direction } = shown[0] ?? {};
  const lastTitle = move !== undefined ? "Move side by" : direction !== undefined ? "Direction" : "Price";
  const values = columnOf(shown.map(({ value }) => value));
  const lasts = columnOf(shown.map((entry) => entry.move ?? entry.direction ?? entry.price));
  const row = (tag: "th" | "td", ...cells: string[]): HTMLElement => {
    const line = element("tr");
    line.append(...cells.map((cell) => element(tag, cell)));
    return line;
  };
  const rows = shown.map(({ name }, k) => row("td", name, values[k], lasts[k]));
  if (entries.length > MOST_ROWS) rows.push(row("td", `and ${count(entries.length - MOST_ROWS)} more`, "", ""));
  byId(id).replaceChildren(row("th", title, "Value", lastTitle), ...rows);
  byId(id).hidden = entries.length === 0;
}

export function mountEditor(): void {
  const job = new Job<string, Reply>(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
  const editor = new LpEditor(byId("text"), modelInLink() ?? Object.values(EXAMPLES)[0], edited);
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** The numbers of the last answer stay, dimmed, while there is none for the text as it is. */
  function showState(status: string, message: string, isCurrent: boolean): void {
    showStatus("editor-status", status);
    byId("editor-message").textContent = message;
    byId("editor-answer").classList.toggle("stale", !isCurrent);
  }

  function receive(reply: Reply | Failure): void {
    clearTimeout(timer);
    job.finish();
    const line = reply.kind === "error" && /^Line (\d+):/.exec(reply.message);
    editor.mark(line ? Number(line[1]) : undefined);
    if (reply.kind === "error") return showState("error", reply.message, false);
    const { status, message, objective, nodes, seconds } = reply.result;
    showState(status, [message, ...reply.warnings].join(" "), true);
    showFacts("editor-facts", {
      ...(status !== "unbounded" && { Objective: decimal(objective) }),
      ...(nodes !== undefined && { Nodes: count(nodes) }),
      Time: duration(seconds),
    });
    showTable("editor-variables", "Variable", reply.variables);
    showTable("editor-constraints", "Constraint", status === "unbounded" ? [] : reply.constraints);
  }

  function solve(): void {
    job.start(editor.text, receive);
    timer = setTimeout(() => showState("solving…", "", false), PATIENCE);
  }

  function edited(): void {
    clearTimeout(timer);
    if (job.running) job.stop();
    timer = setTimeout(() => {
      keepInLink(editor.text);
      solve();
    }, PAUSE);
  }

  function followLink(): void {
    const text = modelInLink();
    if (text === undefined) return;
    if (text !== editor.text) editor.text = text;
    byId("editor").scrollIntoView();
  }

  for (const [name, text] of Object.entries(EXAMPLES))
    byId("editor-examples").append(Object.assign(element("button", name), { onclick: () => (editor.text = text) }));
  addEventListener("hashchange", followLink);
  protectFromAnchors();
  followLink();
  solve();
}
