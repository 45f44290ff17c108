// Approximate minimum degree: Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17 (1996). The pivot is p, and Lp
// is the list of variables in its element.
//
// One departure: the paper rewrites a variable's list whenever it is in Lp, which is quadratic in the length of a
// long row. Here a long list is rewritten only now and then. Meanwhile the degrees are still upper bounds.
import { Indices } from "../pointer";
import { NONE } from "./numbering";
import { catchUp, compactLists, LIVE_MARK, Node, nodeAt, QuotientGraph, resetMarks } from "./quotient";
import { mergeIndistinguishable } from "./supervariables";

/** Lists up to this long are always updated. Meshes have none longer, so their degrees are the paper's. */
const LONG_LIST: i32 = 200;
/** A longer list is updated only every length / UPDATE_COST times, so that on average an update visits this many entries. */
const UPDATE_COST: i32 = 16;
/** One pivot raises the stamp by less than three times the nodes, so a stamp below this cannot overflow. */
const STAMP_LIMIT: i32 = 1 << 30;

function takePivot(graph: QuotientGraph): i32 {
  let degree = graph.lowestDegree;
  while (graph.firstOfDegree[degree] == NONE) degree++;
  graph.lowestDegree = degree;
  const p = graph.firstOfDegree[degree];
  graph.delist(graph.node(p));
  return p;
}

/** Appends to the pivot's element those of the variables that it lacks. */
function gatherVariables(graph: QuotientGraph, pivot: Node, count: i32, variables: Indices): void {
  const nodes = graph.nodes,
    Lp = graph.listOf(pivot);
  let length = pivot.length,
    degree = pivot.degree;
  for (let k = 0; k < count; k++) {
    const i = variables[k],
      node = nodeAt(nodes, i),
      weight = node.weight;
    if (weight <= 0) continue;
    node.weight = -weight;
    degree += weight;
    Lp[length++] = i;
    if (i < graph.size) graph.delist(node);
  }
  pivot.length = length;
  pivot.degree = degree;
}

/** Turns p into an element: the union of its variables and those of its elements, which it absorbs. */
function formElement(graph: QuotientGraph, p: i32): void {
  const pivot = graph.node(p),
    list = graph.listOf(pivot),
    length = pivot.length,
    elements = pivot.elements;
  // Without elements to take in, the list can only shrink, so it stays where it is.
  if (elements > 0) pivot.start = graph.used;
  pivot.weight = 0;
  pivot.length = 0;
  pivot.degree = 0;
  for (let k = 0; k < elements; k++) {
    const element = graph.node(list[k]);
    gatherVariables(graph, pivot, element.length, graph.listOf(element));
    graph.absorb(list[k], p);
  }
  gatherVariables(graph, pivot, length - elements, list.from(elements));
  if (elements > 0) graph.used += pivot.length;
}

/** Moves the variables whose update is put off to the end of Lp, and returns how many come before them. */
function postponeLongLists(graph: QuotientGraph, pivot: Node): i32 {
  const Lp = graph.listOf(pivot),
    postponed = graph.postponed;
  let due = pivot.length;
  for (let k = due - 1; k >= 0; k--) {
    const i = Lp[k],
      length = graph.node(i).length;
    if (length <= LONG_LIST) continue;
    if (postponed[i] < length / UPDATE_COST) {
      postponed[i]++;
      Lp[k] = Lp[--due];
      Lp[due] = i;
    } else catchUp(graph, i);
  }
  return due;
}

/** Sets the mark of each element e that meets the variables to stamp + |Le \ Lp|. Returns the largest |Le|. */
function measureElements(graph: QuotientGraph, count: i32, variables: Indices): i32 {
  const nodes = graph.nodes,
    stamp = graph.stamp;
  let largest = 0;
  for (let k = 0; k < count; k++) {
    const node = nodeAt(nodes, variables[k]),
      list = graph.listOf(node),
      weight = -node.weight;
    for (let q = 0, elements = node.elements; q < elements; q++) {
      const element = nodeAt(nodes, list[q]),
        mark = element.mark;
      if (mark >= stamp) element.mark = mark - weight;
      else if (mark != 0) {
        element.mark = stamp + element.degree - weight;
        largest = max(largest, element.degree);
      }
    }
  }
  return largest;
}

/** Drops from the list of variable i what element p covers, puts p first, and bounds i's degree outside Lp. */
function updateVariable(graph: QuotientGraph, p: i32, i: i32): void {
  const nodes = graph.nodes,
    stamp = graph.stamp,
    node = nodeAt(nodes, i),
    list = graph.listOf(node),
    oldElements = node.elements;
  let length = 0,
    outside = 0,
    hash = 0;
  for (let q = 0; q < oldElements; q++) {
    const e = list[q],
      beyond = nodeAt(nodes, e).mark - stamp;
    if (beyond > 0) {
      outside = min(outside + beyond, STAMP_LIMIT); // Elements overlap, so the plain sum could overflow.
      hash += e;
      list[length++] = e;
    } else if (beyond == 0) graph.absorb(e, p); // Aggressive absorption: Le lies within Lp.
  }
  const elements = length;
  for (let q = oldElements, end = node.length; q < end; q++) {
    const j = list[q],
      weight = nodeAt(nodes, j).weight;
    if (weight <= 0) continue;
    outside += weight;
    hash += j;
    list[length++] = j;
  }
  if (length == 0 && i < graph.size) {
    // Mass elimination: i has no neighbour outside Lp, so it follows p without fill.
    nodeAt(nodes, p).degree += node.weight;
    graph.merge(i, p);
    return;
  }
  // There is room for p, because the entry that brought i into Lp has been dropped.
  list[length] = list[elements];
  list[elements] = list[0];
  list[0] = p;
  node.length = length + 1;
  node.elements = elements + 1;
  node.degree = min(node.degree, outside);
  node.hash = hash;
}

/** Gives the next positions to the vertices that p stands for. */
function numberPivot(graph: QuotientGraph, p: i32): void {
  let i = p;
  do {
    graph.numbering.place(graph.vertex[i], graph.first + graph.eliminated++);
    i = graph.ring[i];
  } while (i != p);
}

/** Adds |Lp \ i| to the degree of each variable i left in Lp and returns it to the degree lists. */
function finishElement(graph: QuotientGraph, pivot: Node): void {
  const Lp = graph.listOf(pivot),
    remaining = graph.nodeCount - graph.eliminated;
  let length = 0;
  for (let k = 0, end = pivot.length; k < end; k++) {
    const i = Lp[k],
      node = graph.node(i),
      weight = -node.weight;
    if (weight == 0) continue;
    node.weight = weight;
    node.degree = min(node.degree + pivot.degree, remaining) - weight;
    if (i < graph.size) graph.enlist(i, node);
    Lp[length++] = i;
  }
  pivot.length = length;
  pivot.mark = LIVE_MARK;
}

/** Eliminates a variable of least degree, and returns about how many list entries that took. */
function eliminatePivot(graph: QuotientGraph): i32 {
  if (graph.stamp > STAMP_LIMIT) resetMarks(graph);
  if (graph.capacity - graph.used < graph.nodeCount) compactLists(graph);
  const p = takePivot(graph),
    pivot = graph.node(p);
  if (pivot.length > LONG_LIST && graph.postponed[p] > 0) catchUp(graph, p);
  formElement(graph, p);

  const Lp = graph.listOf(pivot),
    due = postponeLongLists(graph, pivot);
  pivot.mark = 0; // A list that has just caught up holds p already; this drops that copy.
  const largest = measureElements(graph, due, Lp);
  let work = 1 + pivot.length;
  for (let k = 0; k < due; k++) {
    work += graph.node(Lp[k]).length;
    updateVariable(graph, p, Lp[k]);
  }
  graph.stamp += largest + 1;

  mergeIndistinguishable(graph, due, Lp);
  numberPivot(graph, p);
  finishElement(graph, pivot);
  return work;
}

/** Eliminates until about `budget` list entries have been visited. True once the whole range is numbered. */
export function eliminateByDegree(graph: QuotientGraph, budget: i32): bool {
  while (budget > 0 && graph.eliminated < graph.size) budget -= eliminatePivot(graph);
  return graph.eliminated == graph.size;
}
