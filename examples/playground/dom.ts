// Everything reaches the page through textContent, so a name from a file is never read as markup.

export const byId = <T extends Element = HTMLElement>(id: string): T => document.querySelector<T>(`#${id}`)!;

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, text = ""): HTMLElementTagNameMap[K] {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function svgElement(tag: string, attributes: Record<string, number | string>): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

export function showFacts(id: string, facts: Record<string, string>): void {
  byId(id).replaceChildren(
    ...Object.entries(facts).flatMap(([name, value]) => [element("dt", name), element("dd", value)]),
  );
}

const TONES: Record<string, string> = {
  optimal: "good",
  "local-optimum": "good",
  infeasible: "bad",
  unbounded: "bad",
  stalled: "bad",
  error: "bad",
};

export function showStatus(id: string, status: string): void {
  const line = byId(id);
  if (line.textContent !== status) line.textContent = status;
  line.dataset.tone = TONES[status] ?? "";
}

/** Unlike `disabled`, this leaves the keyboard's focus where it is. */
export function setAvailable(id: string, available: boolean): void {
  byId(id).ariaDisabled = String(!available);
}

/** Wraps `draw` so that many requests make one call, at the next frame. */
export function oncePerFrame(draw: () => void): () => void {
  let request = 0;
  return () => {
    request ||= requestAnimationFrame(() => {
      request = 0;
      draw();
    });
  };
}
