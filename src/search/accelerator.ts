import type { Problem } from "../compile/problem.js";
import { isOutOfMemory } from "../core/out-of-memory.js";
import type { Engine } from "../engine/engine.js";
import { builtImage } from "../kernel/image.js";
import { Kernel, type Register } from "../kernel/kernel.js";

// What adopting an object costs, as work. A variable that search branches on may come to need a frame as well.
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
 * Moves an engine into the kernel once it has done enough work to repay that. Where WebAssembly cannot be had, the same
 * code goes on in JavaScript. Either way a run takes the same steps.
 */
export class Accelerator {
  private readonly engine: Engine;
  private kernel: Kernel | undefined;
  private dueAt: number;

  /** The engine must be sealed. One for a hard model moves before it has repaid that, since it is likely to. */
  constructor(
    problem: Problem,
    private readonly register: Register,
    firstKernel: number,
    isHard: boolean,
  ) {
    const cost = costOfAdopting(problem);
    this.engine = problem.engine;
    const share = Math.min(cost / (cost + WARM_UP), isHard ? 1 / 8 : 1);
    this.dueAt = cost > MAX_COST ? Infinity : firstKernel && firstKernel + Math.floor(share * cost);
  }

  /** Gives the engine a slice of work, or less if it is to move before then. No code may be holding its arrays. */
  refuel(slice: number): void {
    const { engine } = this;
    if (engine.work >= this.dueAt) this.start();
    engine.refuel(Math.min(slice, this.dueAt - engine.work));
  }

  private start(): void {
    this.dueAt = Infinity;
    let kernel: Kernel | undefined;
    try {
      const image = builtImage();
      kernel = image && new Kernel(image, this.register);
    } catch {
      // WebAssembly is forbidden here, or there are too few addresses for its memory.
    }
    try {
      kernel?.adopt(this.engine);
      this.kernel = kernel;
    } catch (error) {
      // The engine is too large. What has moved still works from JavaScript.
      if (!isOutOfMemory(error)) throw error;
    }
  }

  /** Returns the object, whose `@entry` methods run in the kernel if the engine does. */
  adopted<Registered extends object>(object: Registered): Registered {
    this.kernel?.adopt(object);
    return object;
  }
}
