// Code for the translator's own tests, in which each construct must mean what it does in JavaScript.
import { type Integers, type Real, tidy } from "../../src/core/integer.js";
import { countBits } from "../../src/engine/bits.js";
import { IntList } from "../../src/engine/int-list.js";

abstract class Step {
  abstract next(value: number): number;
}

export class Doubling extends Step {
  next(value: number): number {
    return 2 * value;
  }
}

export class Adding extends Step {
  constructor(private readonly addend: number) {
    super();
  }

  next(value: number): number {
    return value + this.addend;
  }
}

/** Not registered. */
class Negating extends Step {
  next(value: number): number {
    return 0 - value;
  }
}

type Mood = "calm" | "wild";

export class Sample {
  total = 0;
  mood: Mood = "calm";
  readonly log = new IntList();
  readonly wide: Integers = new Float64Array(4);
  readonly bytes = new Uint8Array(4);
  private readonly steps: readonly Step[] = [new Doubling(), new Negating(), new Adding(2 ** 40)];
  private spare: Step | undefined;

  /** @entry */
  calculate(a: number, b: number): void {
    const { log } = this;
    const [small, divisor] = [a >> 12, (b | 1) >> 0];
    for (const step of this.steps) this.total = step.next(this.total % 1000) + a;
    this.note(a + b);
    this.note(small * divisor);
    this.note(a >>> b);
    this.note((a << b) ^ ~(a >> b) ^ (a & b));
    this.note(a % divisor);
    this.note(Math.floor(a / divisor) - Math.ceil(b / divisor));
    this.note(Math.floor(a / 8) + Math.ceil(b / 4));
    this.note(Math.min(a, b, 7) - Math.max(a, -b) + Math.abs(a));
    this.note(Math.imul(a, b) + Math.clz32(a) + countBits(b | 0));
    this.note(tidy(Math.floor(this.half(a) + 0.75)));
    log.push((a + b) | 0);
  }

  /** @entry */
  branch(a: number, b: number): Mood {
    let count = 0;
    for (let i = 0; i < 6; i++) {
      if ((a >> i) % 3 === 0) continue;
      if (this.isNoted(b >> i) && !(i > 3 || this.isNoted(count++))) break;
      count += a > b ? 2 ** 31 : -1;
    }
    while (count > 5) count = Math.floor(count / 3) - this.total++ * 0;
    this.bytes[count & 3] += a;
    this.bytes.copyWithin(0, 2, 4);
    this.wide.fill(a, 1, 3);
    this.wide[b & 3]--;
    if ((a & 7) === 0) this.spare = this.spare ? undefined : this.pick(b);
    this.note((this.spare ?? this.steps[0]).next(count));
    if (a < b) this.mood = this.mood === "calm" ? "wild" : "calm";
    return this.mood;
  }

  /** @entry */
  at(index: number): number {
    if (index === 99) throw new Error("no such place");
    return this.wide[index];
  }

  /** @script */
  private pick(value: number): Step {
    this.total++;
    return [new Adding(value), new Negating()][value & 1];
  }

  private half(value: number): Real {
    return value / 2;
  }

  private isNoted(value: number): boolean {
    this.note(value);
    return (value & 1) === 0;
  }

  private note(value: number): void {
    this.log.push(value & 0xffffff);
    this.log.push(Math.floor(value / 2 ** 24) | 0);
  }
}

/** @single */
export class Tank {
  /** @pinned */
  marks = new Int32Array(0);
  /** @single */
  readonly list = new IntList();

  /** @entry */
  fill(count: number): void {
    for (let i = 0; i < count; i++) this.list.push(i + this.marks[i % this.marks.length]);
  }
}

export class Link {
  total = 0;

  constructor(private readonly next: Link | undefined) {}

  /** @entry */
  measure(): number {
    for (let link = this.next; link; link = link.next) this.total++;
    return this.total;
  }
}

export const KERNEL_CLASSES = { Tank, Link, Sample, Doubling, Adding };
