import { element } from "../dom.js";
import { HALF_HEIGHT, HALF_WIDTH, type Point, step } from "./scene.js";

export interface Handle {
  label: string;
  text?: string;
  kind?: "ring" | "centre";
  position(): Point;
  moveTo(point: Point): void;
  /** What an arrow key does, if not a move. */
  nudge?(direction: Point): void;
}

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const clamp = (value: number, half: number): number => Math.min(half - 0.15, Math.max(0.15 - half, value));
const onBoard = ([x, y]: Point): Point => [clamp(x, HALF_WIDTH), clamp(y, HALF_HEIGHT)];

/** Adds a button that pointers and arrow keys move. Returns the function that puts it in its place. */
export function addHandle(board: HTMLElement, handle: Handle, onChange: () => void): () => void {
  const button = board.appendChild(element("button", handle.text));
  button.className = `handle ${handle.kind ?? ""}`;
  button.ariaLabel = handle.label;
  button.onpointerdown = (event) => button.setPointerCapture(event.pointerId);
  button.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (!button.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = board.getBoundingClientRect();
    handle.moveTo(
      onBoard([HALF_WIDTH * ((2 * (clientX - left)) / width - 1), HALF_HEIGHT * (1 - (2 * (clientY - top)) / height)]),
    );
    onChange();
  };
  button.onkeydown = (event) => {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    if (handle.nudge) handle.nudge(direction);
    else handle.moveTo(onBoard(step(handle.position(), direction, event.shiftKey ? 0.5 : 0.1)));
    onChange();
  };
  return () => {
    const [x, y] = onBoard(handle.position());
    button.style.left = `${50 + (50 * x) / HALF_WIDTH}%`;
    button.style.top = `${50 - (50 * y) / HALF_HEIGHT}%`;
  };
}
