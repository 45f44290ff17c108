import { Point, type Problem } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";

export function newPoint(arena: Arena, { n, m }: Problem): Point {
  return new Point(arena, { x: arena.vector(n), y: arena.vector(m), z: arena.vector(n) });
}

export function copyPoint({ kernels }: Arena, { n, m }: Problem, source: Point, target: Point): void {
  kernels.copy(n, source.x, target.x);
  kernels.copy(m, source.y, target.y);
  kernels.copy(n, source.z, target.z);
}
