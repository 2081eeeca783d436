import { type Costs, isCheaper } from "../search/costs.js";
import type { Path } from "../search/path.js";
import type { Hand } from "./hand.js";
import type { Finds, Report } from "./searcher.js";
import type { Sharing } from "./sharing.js";

/** Where a run stands: all that another needs to carry on from there. */
export interface Standing {
  /** What is left to search, in order. */
  readonly paths: readonly Path[];
  readonly solutions: number;
  readonly nodes: number;
  readonly best?: Costs;
  /** A guess at the share of the search that is done. */
  readonly progress: number;
}

export const BEGINNING: Standing = { paths: [[]], solutions: 0, nodes: 0, progress: 0 };

/** A stretch of the search, with the solutions found in it that have yet to be released. */
export class Piece {
  /** Who has it. */
  hand: Hand | undefined;
  /** While nobody has it, what remains; nothing once it is finished. */
  rest: Path | undefined;
  /** It was put aside for running too far ahead. */
  isParked = false;
  readonly finds: Finds[] = [];
  held = 0;
  progress = 0;

  constructor(
    /** All of it, with the pieces that it has since given away. */
    readonly origin: Path,
    /** A guess at its share of the whole search. */
    public weight: number,
    public donor?: Piece,
  ) {
    this.rest = origin;
  }

  get isWaiting(): boolean {
    return !this.hand && this.rest !== undefined;
  }
}

/** The pieces of a run in search order. It releases their solutions in the sequence that one thread would find. */
export class Agenda {
  pieces: Piece[];
  solutions: number;
  best: Costs | undefined;
  isRacing: boolean;
  readonly isOrdered: boolean;

  /** Each solution has `width` values. */
  constructor(
    from: Standing,
    sharing: Sharing,
    private readonly limit: number,
    private readonly width: number,
  ) {
    this.pieces = from.paths.map((path) => new Piece(path, (1 - from.progress) / from.paths.length));
    this.solutions = from.solutions;
    this.best = from.best;
    this.isRacing = sharing === "race";
    this.isOrdered = sharing === "ordered" || sharing === "alone";
  }

  get wanted(): number {
    return this.limit - this.solutions;
  }

  get isOver(): boolean {
    return this.pieces.length === 0 || this.wanted <= 0;
  }

  /** Whether a piece's solutions can be released as they come. */
  isDue(piece: Piece): boolean {
    return !this.isOrdered || piece === this.pieces[0];
  }

  /** The costs that a piece must beat. A later piece's would hide solutions that one thread reports on its way. */
  boundFor(piece: Piece): Costs | undefined {
    let bound = this.best;
    for (const earlier of this.pieces) {
      const costs = earlier.finds.at(-1)?.costs.at(-1);
      if (costs && isCheaper(costs, bound)) bound = costs;
      if (earlier === piece) break;
    }
    return bound;
  }

  /** Another copy of the whole, for a race. */
  addRival(): Piece {
    const rival = new Piece(this.pieces[0].origin, 0);
    this.pieces.push(rival);
    return rival;
  }

  record(piece: Piece, report: Report): void {
    const { count, costs, state, gifts = [] } = report;
    if (count > 0) piece.finds.push(report);
    piece.held += count;
    piece.progress = report.progress;
    if (gifts.length > 0) {
      piece.weight /= 2;
      const weight = (piece.weight * (1 - piece.progress)) / gifts.length;
      this.pieces.splice(this.pieces.indexOf(piece) + 1, 0, ...gifts.map((gift) => new Piece(gift, weight, piece)));
    }
    if (this.isRacing && (state === "finished" || count > costs.length)) {
      piece.weight = this.pieces[0].weight;
      this.pieces = [piece];
      this.isRacing = false;
    }
  }

  /** Takes out the next solutions that are due, if there are any. */
  release(): Finds | undefined {
    while (this.wanted > 0) {
      this.dropFinished();
      const piece = this.pieces.find((it) => it.held > 0 && this.isDue(it));
      if (!piece) return undefined;
      const finds = piece.finds.shift() as Finds;
      piece.held -= finds.count;
      // The costs fall, so those that an earlier piece has beaten come first.
      const first = finds.costs.findLastIndex((costs) => !isCheaper(costs, this.best)) + 1;
      const end = Math.min(finds.count, first + this.wanted);
      if (end < finds.count) {
        piece.finds.unshift(this.slice(finds, end, finds.count));
        piece.held += finds.count - end;
      }
      if (end === first) continue;
      this.solutions += end - first;
      this.best = finds.costs[end - 1];
      return this.slice(finds, first, end);
    }
    return undefined;
  }

  private slice({ values, costs, nodes }: Finds, start: number, end: number): Finds {
    const { width } = this;
    return {
      count: end - start,
      values: values.subarray(start * width, end * width),
      costs: costs.slice(start, end),
      nodes: nodes?.subarray(start, end),
    };
  }

  private dropFinished(): void {
    for (const piece of this.pieces.filter(({ hand, rest, held }) => !hand && !rest && held === 0)) {
      this.pieces.splice(this.pieces.indexOf(piece), 1);
      for (const other of this.pieces) if (other.donor === piece) other.donor = piece.donor;
    }
  }

  /** What is left, in order. A piece that holds solutions back must be searched again, with all that it gave away. */
  remaining(): Path[] {
    const repeated = new Set<Piece | undefined>();
    return (this.isRacing ? this.pieces.slice(0, 1) : this.pieces).flatMap((piece) => {
      const isCovered = repeated.has(piece.donor);
      if (isCovered || piece.held > 0) repeated.add(piece);
      if (isCovered) return [];
      const path = piece.held > 0 ? piece.origin : piece.hand ? piece.hand.frontier() : piece.rest;
      return path ? [path] : [];
    });
  }

  progress(): number {
    const left = this.pieces.reduce((sum, { weight, progress }) => sum + weight * (1 - progress), 0);
    return Math.max(0, 1 - left);
  }
}
