// The values of expressions at a point, and their rates as the point moves: forward differentiation.
import { InputError } from "../errors.js";
import { Combination, type Expression, Literal, Product, show } from "./expression.js";
import { Maximum, QuadraticForm, VariableSum } from "./lists.js";
import { Parameter, Variable } from "./symbols.js";
import { operandsFirst } from "./traversal.js";

/** Values for the variables and the parameters, by index. */
export interface Point {
  x: ArrayLike<number>;
  parameters: ArrayLike<number>;
}

function lookUp(symbol: Variable | Parameter, point: Point): number {
  const values = symbol instanceof Variable ? point.x : point.parameters;
  if (symbol.index < values.length) return values[symbol.index];
  throw new InputError(`${show(symbol)} was added to the model after this solution was found. Solve again.`);
}

function sumAt({ indices, weights, newest }: VariableSum, point: Point): number {
  lookUp(newest, point);
  let total = 0;
  for (let k = 0; k < indices.length; k++) total += weights[k] * point.x[indices[k]];
  return total;
}

/** Each root's value at `point`, and its rate along `direction`, which is 0 without one. */
export function evaluate(
  roots: readonly Expression[],
  point: Point,
  direction?: Point,
): { values: number[]; rates: number[] } {
  const order = operandsFirst(roots);
  const [values, rates] = [new Float64Array(order.length), new Float64Array(order.length)];
  for (let at = 0; at < order.length; at++) {
    const node = order[at];
    let value = 0;
    let rate = 0;
    if (node instanceof Variable || node instanceof Parameter) {
      value = lookUp(node, point);
      if (direction) rate = lookUp(node, direction);
    } else if (node instanceof Literal) value = node.value;
    else if (node instanceof VariableSum) {
      value = sumAt(node, point);
      if (direction) rate = sumAt(node, direction);
    } else if (node instanceof Combination) {
      for (let k = 0, { size } = node; k < size; k++) {
        const { place } = node.operand(k);
        value += node.weight(k) * values[place];
        rate += node.weight(k) * rates[place];
      }
    } else if (node instanceof Product) {
      const [a, b] = [node.a.place, node.b.place];
      value = values[a] * values[b];
      rate = rates[a] * values[b] + values[a] * rates[b];
    } else if (node instanceof QuadraticForm) {
      const { rowIdx, colIdx, values: entries } = node.matrix;
      for (let p = 0; p < entries.length; p++) {
        const [a, b] = [node.operands[rowIdx[p]].place, node.operands[colIdx[p]].place];
        value += entries[p] * values[a] * values[b];
        rate += entries[p] * (rates[a] * values[b] + values[a] * rates[b]);
      }
    } else if (node instanceof Maximum) {
      value = -Infinity;
      // At a tie, the term that rises most is the greatest just after it.
      for (const { place } of node.operands)
        if (values[place] > value || (values[place] === value && rates[place] > rate))
          [value, rate] = [values[place], rates[place]];
    }
    values[at] = value;
    rates[at] = rate;
  }
  return { values: roots.map(({ place }) => values[place]), rates: roots.map(({ place }) => rates[place]) };
}
