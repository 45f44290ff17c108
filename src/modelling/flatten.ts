// From a graph of nodes to a list of terms. Weights flow from the root down, so a shared node is visited once.
import { plus, times } from "./coefficients.js";
import { type Coefficient, coefficientOf, Combination, type Expression, Product } from "./expression.js";
import { VariableSum } from "./lists.js";
import { Variable } from "./symbols.js";
import { HAS_VARIABLE } from "./traits.js";
import { operandsFirst } from "./traversal.js";

/** Σ coefficients[k]·x[indices[k]] + constant, with distinct indices. Typed arrays are an expression's own: never change them. */
export interface LinearForm {
  indices: number[] | Int32Array;
  coefficients: Coefficient[] | Float64Array;
  constant: Coefficient;
}

export interface Flat extends LinearForm {
  /** The products, quadratic forms and maxima that remain, each with its weight. */
  atoms: [Expression, Coefficient][];
}

/** Whether a node only passes its weight on to its operands: a sum, or a product with a constant. */
function isLinearStep(node: Expression): boolean {
  if (node instanceof Combination) return true;
  return node instanceof Product && !(node.a.traits & HAS_VARIABLE);
}

/** Whether a node collects a weight of its own. Variables and constants go straight into the form. */
function hasPlace(node: Expression): boolean {
  return !(node instanceof Variable) && (node.traits & HAS_VARIABLE) !== 0;
}

export class Flattener {
  /** The form being built is the first `count` of these. They are kept, since growing them costs more than the rest. */
  private readonly indices: number[] = [];
  private readonly coefficients: Coefficient[] = [];
  private count = 0;
  private constant: Coefficient = 0;
  /** Each variable's place in the form. It is never cleared: an entry counts only if that place holds the variable. */
  private readonly places: Int32Array;
  /** The weights of the nodes, by their places. */
  private weights: Coefficient[] = [];

  constructor(variables: number) {
    this.places = new Int32Array(variables);
  }

  flatten(root: Expression): Flat {
    if (root instanceof Variable) return { indices: [root.index], coefficients: [1], constant: 0, atoms: [] };
    if (root instanceof VariableSum && root.isAscending)
      return { indices: root.indices, coefficients: root.weights, constant: 0, atoms: [] };
    const order = operandsFirst([root], hasPlace, isLinearStep);
    const weights = (this.weights = new Array<Coefficient>(order.length).fill(0));
    const atoms: Flat["atoms"] = [];
    this.count = this.constant = 0;
    this.send(root, 1);
    for (let at = order.length - 1; at >= 0; at--) {
      const node = order[at];
      const weight = weights[at];
      if (weight === 0) continue;
      if (node instanceof Combination) this.spread(node, weight);
      else if (node instanceof VariableSum) this.addSum(node, weight);
      else if (isLinearStep(node)) this.send(node.operand(1), times(weight, node.operand(0)));
      else atoms.push([node, weight]);
    }
    const { indices, coefficients, count, constant } = this;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      if (coefficients[k] === 0) continue;
      indices[kept] = indices[k];
      coefficients[kept++] = coefficients[k];
    }
    return {
      indices: indices.slice(0, kept),
      coefficients: coefficients.slice(0, kept),
      constant,
      atoms: atoms.reverse(),
    };
  }

  private spread(node: Combination, weight: Coefficient): void {
    for (let k = 0, { size } = node; k < size; k++) {
      const term = node.operand(k);
      // The common case is written out, so that its product stays a plain double.
      if (term instanceof Variable && typeof weight === "number") this.addTerm(term.index, weight * node.weight(k));
      else this.send(term, times(weight, node.weight(k)));
    }
  }

  private addSum({ indices, weights }: VariableSum, weight: Coefficient): void {
    for (let k = 0; k < indices.length; k++)
      this.addTerm(indices[k], typeof weight === "number" ? weight * weights[k] : times(weight, weights[k]));
  }

  private send(node: Expression, weight: Coefficient): void {
    if (node instanceof Variable) this.addTerm(node.index, weight);
    else if (node.traits & HAS_VARIABLE) this.weights[node.place] = plus(this.weights[node.place], weight);
    else this.constant = plus(this.constant, times(weight, coefficientOf(node)));
  }

  private addTerm(index: number, weight: Coefficient): void {
    const { places, indices, coefficients, count } = this;
    const place = places[index];
    if (place < count && indices[place] === index) coefficients[place] = plus(coefficients[place], weight);
    else {
      places[index] = this.count++;
      indices[count] = index;
      coefficients[count] = weight;
    }
  }
}
