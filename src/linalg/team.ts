import { Pivots, Supernodal, System, Tasks } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Ref } from "../runtime/handles.js";
import { newPanelWork } from "./storage.js";

/** A smaller factorization is over before a sleeping thread wakes. */
const LEAST_FLOPS = 2e7;
/** Subtrees are cut into this many tasks a thread, to even out the load, and into tasks this short, for the clock. */
const TASKS_A_THREAD = 32;
const LARGEST_TASK = 1e8;

/** One factor, worked on by this thread and by whichever helpers are awake. It never waits for one to start. */
export class Team {
  private readonly tasks: Tasks;
  private readonly systems: System[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly L: Supernodal,
    private readonly crew: Ref<"Crew">,
    threads: number,
    flops: number,
  ) {
    const { system, panels, values, work } = L;
    const { n, matrix, position, pivots } = system;
    const members = Array.from({ length: threads }, () => {
      const own = new System(arena, { n, matrix, position, work: system.work, pivots: new Pivots(arena, pivots) });
      this.systems.push(own);
      return new Supernodal(arena, {
        system: own,
        panels,
        values,
        work: newPanelWork(arena, n, work.widest, work.tallest),
      }).ref;
    });
    const { count } = panels;
    const [starts, ends, owner, done] = [
      arena.indices(count),
      arena.indices(count),
      arena.indices(count),
      arena.indices(count),
    ];
    this.tasks = new Tasks(arena, {
      starts,
      ends,
      owner,
      done,
      members: arena.indicesOf(members as unknown as number[]),
      threads,
    });
    const grain = Math.min(flops / (TASKS_A_THREAD * threads), LARGEST_TASK);
    arena.scratch((scratch) =>
      arena.kernels.planTasks(L.ref, this.tasks.ref, grain, scratch.vector(count + 1), scratch.indices(count)),
    );
  }

  /** Factors the system as it is set. Returns false, with nothing reported, if a pivot stopped that. */
  factor(deadline: Deadline): boolean {
    const { tasks, crew, systems } = this;
    const { kernels } = this.arena;
    const { scale, shift, pivots } = this.L.system;
    const { rule, floor, replacement } = pivots;
    for (const system of systems) {
      Object.assign(system, { scale, shift });
      Object.assign(system.pivots, { rule, floor, replacement, irregular: 0 });
    }
    let interrupted = true;
    kernels.openTasks(crew, tasks.ref);
    try {
      while (kernels.runTask(tasks.ref, 0)) deadline.check();
      interrupted = false;
    } finally {
      kernels.closeTasks(crew, tasks.ref, interrupted);
    }
    if (tasks.stopped) return false;
    pivots.irregular += systems.reduce((sum, system) => sum + system.pivots.irregular, 0);
    return true;
  }
}

/** Undefined where there are no helpers, or too little work for them. */
export function formTeam(arena: Arena, L: Supernodal, flops: number): Team | undefined {
  const { crew } = arena.heap;
  return crew && crew.threads > 1 && flops >= LEAST_FLOPS
    ? new Team(arena, L, crew.ref, crew.threads, flops)
    : undefined;
}
