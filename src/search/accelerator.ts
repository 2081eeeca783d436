import type { Problem } from "../compile/problem.js";
import { isOutOfMemory } from "../core/out-of-memory.js";
import type { Engine } from "../engine/engine.js";
import { builtImage } from "../kernel/image.js";
import { Kernel, type Register } from "../kernel/kernel.js";
import type { Thresholds } from "../tuning/thresholds.js";

// What adopting an object costs, as work. A variable that search branches on may come to need a choice point as well.
const WORK_A_PROPAGATOR = 200;
const WORK_AN_AUXILIARY = 50;
const WORK_A_CHOICE = 1000;
/** JavaScript is several times slower until it has done about this much work, so a smaller cost is repaid sooner. */
const WARM_UP = 5e6;
/** An adopted object takes several times the memory, so an engine that would cost more stays where it is. */
const MAX_COST = 1.5e8;

function costOfAdopting({ engine, blocks }: Problem): number {
  let cost = WORK_A_PROPAGATOR * engine.propagators.length + engine.store.cellCount + engine.clauses.arenaTop;
  for (const { choices } of blocks)
    for (const { auxiliary } of choices) cost += auxiliary ? WORK_AN_AUXILIARY : WORK_A_CHOICE;
  return cost;
}

/**
 * Moves an engine into the kernel once it has done enough work to repay that. Where WebAssembly cannot be had, or the
 * engine outgrows it, the same code goes on in JavaScript. Either way a run takes the same steps.
 */
export class Accelerator {
  private readonly engine: Engine;
  private kernel: Kernel | undefined;
  private dueAt: number;
  private readonly room: number;

  /** The engine must be sealed. One for a hard model moves before it has repaid that, since it is likely to. */
  constructor(
    problem: Problem,
    private readonly register: Register,
    { firstKernel, kernelRoom }: Thresholds,
    isHard: boolean,
  ) {
    const cost = costOfAdopting(problem);
    this.engine = problem.engine;
    this.room = kernelRoom;
    const share = Math.min(cost / (cost + WARM_UP), isHard ? 1 / 8 : 1);
    this.dueAt = cost > MAX_COST ? Infinity : firstKernel && firstKernel + Math.floor(share * cost);
  }

  /** Gives the engine a slice of work, or less if it is to move before then. No code may be holding its arrays. */
  refuel(slice: number): void {
    const { engine } = this;
    if (engine.work >= this.dueAt) this.start();
    if (this.kernel && this.kernel.size > this.room) this.leave();
    engine.refuel(Math.min(slice, this.dueAt - engine.work));
  }

  private start(): void {
    this.dueAt = Infinity;
    try {
      const image = builtImage();
      this.kernel = image && new Kernel(image, this.register, this.engine);
    } catch {
      // WebAssembly is forbidden here, or there are too few addresses for its memory.
    }
    this.adopted(this.engine);
  }

  private leave(): void {
    this.kernel?.release();
    this.kernel = undefined;
  }

  /** Returns the object, whose `@entry` methods run in the kernel if the engine does. No kernel code may be running. */
  adopted<Registered extends object>(object: Registered): Registered {
    try {
      this.kernel?.adopt(object);
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      this.leave();
    }
    return object;
  }
}
