import type { Expression } from "./expression.js";

type Test = (node: Expression) => boolean;
const always: Test = () => true;

/**
 * The nodes that `lists` accepts, each once and after its operands, which are followed where `opens` says so. Sets each
 * one's `place`, which holds until the next call. There is no recursion: a loop of `plus` is as deep as it is long.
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
