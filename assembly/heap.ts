// A binary min-heap of items by key, in two parallel arrays, for searches that visit breakpoints in order.
import { Indices, Vector } from "./pointer";

/** Puts (key, item) at place `at`, or as far below as it belongs. */
export function siftDown(count: i32, keys: Vector, items: Indices, at: i32, key: f64, item: i32): void {
  for (let child = 2 * at + 1; child < count; at = child, child = 2 * at + 1) {
    if (child + 1 < count && keys[child + 1] < keys[child]) child++;
    if (!(keys[child] < key)) break;
    keys[at] = keys[child];
    items[at] = items[child];
  }
  keys[at] = key;
  items[at] = item;
}

export function makeHeap(count: i32, keys: Vector, items: Indices): void {
  for (let at = (count >> 1) - 1; at >= 0; at--) siftDown(count, keys, items, at, keys[at], items[at]);
}

/** Removes the first entry of a heap of `count`. */
export function popHeap(count: i32, keys: Vector, items: Indices): void {
  siftDown(count - 1, keys, items, 0, keys[count - 1], items[count - 1]);
}

/** Adds an entry to a heap of `count`. */
export function pushHeap(count: i32, keys: Vector, items: Indices, key: f64, item: i32): void {
  let at = count;
  for (let parent = (at - 1) >> 1; at > 0 && key < keys[parent]; at = parent, parent = (at - 1) >> 1) {
    keys[at] = keys[parent];
    items[at] = items[parent];
  }
  keys[at] = key;
  items[at] = item;
}
