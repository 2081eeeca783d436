import type { Real } from "../../core/integer.js";

/** Tells a search when to start again. */
export interface Restarts {
  onConflict(glue: number): void;
  isDue(): boolean;
  onRestart(): void;
}

/** The sequence starts again while its index still fits in 32 bits. */
const LUBY_PERIOD = 2 ** 30 - 1;

/** 1, 1, 2, 1, 1, 2, 4, 1, ...: the restart lengths of Luby, Sinclair and Zuckerman. */
function luby(index: number): number {
  const power = 1 << (31 - Math.clz32(index + 1));
  return power === index + 1 ? power / 2 : luby(index + 1 - power);
}

/** Mostly short runs, and now and then a long one, which lets search stay near a solution. */
export class LubyRestarts implements Restarts {
  private count = 1;
  private conflicts = 0;
  private limit: number;

  constructor(private readonly unit: number) {
    this.limit = unit;
  }

  onConflict(): void {
    this.conflicts++;
  }

  isDue(): boolean {
    return this.conflicts >= this.limit;
  }

  onRestart(): void {
    if (this.isDue()) {
      this.count = (this.count % LUBY_PERIOD) + 1;
      this.limit = this.unit * luby(this.count);
    }
    this.conflicts = 0;
  }
}

const RECENT_CONFLICTS = 32;
const ALL_CONFLICTS = 8192;
const MARGIN = 1.1;

/** Restarts when recent clauses are worse than usual, after Audemard and Simon. This suits proofs. */
export class GlueRestarts implements Restarts {
  private recentGlue: Real = 0;
  private usualGlue: Real = 0;
  private seen = 0;
  private conflicts = 0;

  constructor(private readonly fewestConflicts: number) {}

  onConflict(glue: number): void {
    this.conflicts++;
    this.seen++;
    this.recentGlue += (glue - this.recentGlue) / Math.min(this.seen, RECENT_CONFLICTS);
    this.usualGlue += (glue - this.usualGlue) / Math.min(this.seen, ALL_CONFLICTS);
  }

  isDue(): boolean {
    return this.conflicts >= this.fewestConflicts && this.recentGlue > MARGIN * this.usualGlue;
  }

  onRestart(): void {
    this.conflicts = 0;
  }
}

export class FixedRestarts implements Restarts {
  private conflicts = 0;

  constructor(private readonly limit: number) {}

  onConflict(): void {
    this.conflicts++;
  }

  isDue(): boolean {
    return this.conflicts >= this.limit;
  }

  onRestart(): void {
    this.conflicts = 0;
  }
}
