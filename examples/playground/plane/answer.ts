import { type Result, solve } from "qpwasm";
import { dot, hessian, type Point, type Scene, toProblem } from "./scene.js";

/**
 * Solves the scene. A ray often starts off the board. If the objective curves down along it, it falls without limit
 * from every feasible point, so the ray is moved to the one nearest the middle.
 */
export function solveScene(scene: Scene): Result {
  const problem = toProblem(scene);
  const result = solve(problem, { starts: 8 });
  if (!result.direction) return result;
  const ray: Point = [result.direction[0], result.direction[1]];
  const [first, second] = hessian(scene.objective);
  if (dot(ray, [dot(first, ray), dot(second, ray)]) > -1e-9) return result;
  const nearest = solve({
    ...problem,
    P: [
      [1, 0],
      [0, 1],
    ],
    q: [0, 0],
  });
  return nearest.status === "optimal" ? { ...result, x: nearest.x } : result;
}
