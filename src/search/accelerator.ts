import { isOutOfMemory } from "../core/out-of-memory.js";
import type { Engine } from "../engine/engine.js";
import { builtImage } from "../kernel/image.js";
import { Kernel, type Register } from "../kernel/kernel.js";

/** Adopting an engine costs about as much as this much work for each propagator, and one unit for each cell. */
const WORK_A_PROPAGATOR = 200;

/**
 * Moves an engine into the kernel once it has done enough work to repay that. Where WebAssembly cannot be had, the same
 * code goes on in JavaScript. Either way a run takes the same steps.
 */
export class Accelerator {
  private kernel: Kernel | undefined;
  private dueAt: number;

  /** The engine must be sealed. */
  constructor(
    private readonly engine: Engine,
    private readonly register: Register,
    firstKernel: number,
  ) {
    const size = WORK_A_PROPAGATOR * engine.propagators.length + engine.store.cellCount + engine.clauses.arenaTop;
    this.dueAt = firstKernel === 0 ? 0 : firstKernel + size;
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
