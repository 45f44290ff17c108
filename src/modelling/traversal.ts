import type { Expression } from "./expression.js";

type Test = (node: Expression) => boolean;
const always: Test = () => true;

/**
 * Lists the nodes below the roots, each once and after its operands, and sets each one's `place` in the list, which
 * holds until the next call. A node is left out unless `lists` accepts it, and its operands unless `opens` does.
 * There is no recursion, because a loop of `plus` makes an expression as deep as it is long.
 */
export function operandsFirst(roots: readonly Expression[], lists: Test = always, opens: Test = always): Expression[] {
  const order: Expression[] = [];
  const isNew = (node: Expression): boolean =>
    lists(node) && !(node.place < order.length && order[node.place] === node);
  const path: Expression[] = [];
  const resumeAt: number[] = [];
  for (const root of roots) {
    if (!isNew(root)) continue;
    for (let node: Expression | undefined = root, k = 0; node;) {
      const size: number = opens(node) ? node.size : 0;
      while (k < size && !isNew(node.operand(k))) k++;
      if (k < size) {
        path.push(node);
        resumeAt.push(k + 1);
        node = node.operand(k);
        k = 0;
      } else {
        node.place = order.push(node) - 1;
        node = path.pop();
        k = resumeAt.pop() ?? 0;
      }
    }
  }
  return order;
}
