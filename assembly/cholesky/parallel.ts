// The supernodal factorization on several threads. A task is a run of whole subtrees, or one panel above them. Such a
// panel takes each update as soon as its source is done, so the panels of a large supernode overlap like a pipeline.
// Every panel gets the same operations in the same order as on one thread, and so the same bits.
import { Indices, Vector } from "../pointer";
import { applyUpdate, closePanel, factorWholePanel, openPanel, Supernodal, updateEnd } from "./supernodal";

@unmanaged
export class Tasks {
  /** Task t holds the panels [starts[t], ends[t]). The subtrees come first, then the rest in order. */
  readonly starts: Indices;
  readonly ends: Indices;
  /** The task of each panel, and whether each task is done. */
  readonly owner: Indices;
  readonly done: Indices;
  /** For each thread, the address of its own `Supernodal`: the same factor, with another workspace and pivot count. */
  readonly members: Indices;
  readonly threads: i32;
  count: i32;
  subtrees: i32;
  /** Shared between threads: the next task to claim, and whether to give up. */
  next: i32;
  stopped: i32;
}

/** Where the helper threads of one memory wait for work. Every field is shared. */
@unmanaged
export class Crew {
  /** Counts the calls to work. */
  calls: i32;
  /** The address of the open `Tasks`, or 0. */
  tasks: i32;
  /** How many helpers may be looking at them. */
  inside: i32;
}

// The JavaScript build has one thread, and no atomic instructions.
function sharedLoad(address: usize): i32 {
  if (ASC_FEATURE_THREADS) return atomic.load<i32>(address);
  return load<i32>(address);
}

function sharedStore(address: usize, value: i32): void {
  if (ASC_FEATURE_THREADS) atomic.store<i32>(address, value);
  else store<i32>(address, value);
}

/** Returns the value before. */
function sharedAdd(address: usize, value: i32): i32 {
  if (ASC_FEATURE_THREADS) return atomic.add<i32>(address, value);
  store<i32>(address, load<i32>(address) + value);
  return load<i32>(address) - value;
}

function fieldOf<T>(record: T, offset: usize): usize {
  return changetype<usize>(record) + offset;
}

/** work[s + 1] ← the flops of the panels up to s; lowest[s] ← the first panel of the subtree of s. */
function measureSubtrees(L: Supernodal, work: Vector, lowest: Indices): void {
  const panels = L.panels;
  for (let s = 0; s < panels.count; s++) {
    let flops = <f64>panels.height[s] * L.width(s) * L.width(s);
    lowest[s] = s;
    for (let u = panels.updateStart[s]; u < panels.updateStart[s + 1]; u++) {
      const source = panels.updateSource[u],
        start = panels.updateRow[u];
      flops += 2.0 * (panels.height[source] - start) * (updateEnd(L, s, u) - start) * L.width(source);
      lowest[s] = min(lowest[s], lowest[source]);
    }
    work[s + 1] = work[s] + flops;
  }
}

function addTask(tasks: Tasks, start: i32, end: i32): void {
  tasks.starts[tasks.count] = start;
  tasks.ends[tasks.count] = end;
  tasks.owner.from(start).fill(end - start, tasks.count++);
}

/** Cuts the tree into subtrees of up to `grain` flops, and single panels. Workspace: work[count + 1], lowest[count]. */
export function planTasks(L: Supernodal, tasks: Tasks, grain: f64, work: Vector, lowest: Indices): void {
  const panels = L.panels;
  measureSubtrees(L, work, lowest);
  tasks.owner.fill(panels.count, -1);
  for (let end = panels.count; end > 0;) {
    let start = end;
    while (start > 0 && work[end] - work[lowest[start - 1]] <= grain) start = lowest[start - 1];
    if (start < end) addTask(tasks, start, end);
    end = start < end ? start : end - 1;
  }
  tasks.subtrees = tasks.count;
  for (let s = 0; s < panels.count; s++) if (tasks.owner[s] < 0) addTask(tasks, s, s + 1);
}

function isStopped(tasks: Tasks): bool {
  return sharedLoad(fieldOf(tasks, offsetof<Tasks>("stopped"))) != 0;
}

/** Every source belongs to a task that was claimed earlier, so some thread is at work on it. */
function factorAbove(L: Supernodal, tasks: Tasks, s: i32): bool {
  const panels = L.panels;
  openPanel(L, s);
  for (let u = panels.updateStart[s]; u < panels.updateStart[s + 1]; u++) {
    const flag = tasks.done.address(tasks.owner[panels.updateSource[u]]);
    while (sharedLoad(flag) == 0) if (isStopped(tasks)) return false;
    applyUpdate(L, s, u);
  }
  return closePanel(L, s);
}

/** Claims the next task and does it. False means that none is left, or that a pivot has stopped the factorization. */
export function runTask(tasks: Tasks, thread: i32): bool {
  const L = changetype<Supernodal>(tasks.members[thread]),
    t = sharedAdd(fieldOf(tasks, offsetof<Tasks>("next")), 1);
  if (t >= tasks.count || isStopped(tasks)) return false;
  for (let s = tasks.starts[t]; s < tasks.ends[t]; s++) {
    if (t < tasks.subtrees ? factorWholePanel(L, s) >= 0 : factorAbove(L, tasks, s)) continue;
    sharedStore(fieldOf(tasks, offsetof<Tasks>("stopped")), 1);
    return false;
  }
  sharedStore(tasks.done.address(t), 1);
  return true;
}

export function openTasks(crew: Crew, tasks: Tasks): void {
  tasks.next = tasks.stopped = 0;
  tasks.done.fill(tasks.count, 0);
  sharedStore(fieldOf(crew, offsetof<Crew>("tasks")), changetype<i32>(tasks));
  sharedAdd(fieldOf(crew, offsetof<Crew>("calls")), 1);
  if (ASC_FEATURE_THREADS) atomic.notify(fieldOf(crew, offsetof<Crew>("calls")), -1);
}

/** Waits until no helper is at work, having told them to give up if `abandon`. It spins: a page may not sleep. */
export function closeTasks(crew: Crew, tasks: Tasks, abandon: bool): void {
  if (abandon) sharedStore(fieldOf(tasks, offsetof<Tasks>("stopped")), 1);
  sharedStore(fieldOf(crew, offsetof<Crew>("tasks")), 0);
  while (sharedLoad(fieldOf(crew, offsetof<Crew>("inside"))) > 0) continue;
}

/** A helper's turn, which it repeats for ever: join in whatever is open, then sleep until the next call. */
export function helpCrew(crew: Crew, thread: i32): void {
  const calls = fieldOf(crew, offsetof<Crew>("calls")),
    inside = fieldOf(crew, offsetof<Crew>("inside")),
    seen = sharedLoad(calls);
  sharedAdd(inside, 1);
  const address = sharedLoad(fieldOf(crew, offsetof<Crew>("tasks"))),
    tasks = changetype<Tasks>(address);
  if (address != 0 && thread < tasks.threads) while (runTask(tasks, thread)) continue;
  sharedAdd(inside, -1);
  if (ASC_FEATURE_THREADS) atomic.wait<i32>(calls, seen, -1);
}
