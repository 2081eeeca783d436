import { type Costs, isCheaper } from "../search/costs.js";
import type { Agenda, Piece } from "./agenda.js";
import type { Hand } from "./hand.js";
import type { Ration, Report, State } from "./searcher.js";

/** The most values that may wait for their turn to be written: 16 MB. */
const BUFFER_VALUES = 2 ** 22;

/** A hand's hold on a piece. */
interface Job {
  /** Tells its reports from late ones about a piece that the hand had before. */
  readonly id: number;
  readonly piece: Piece;
  state: State;
  bound: Costs | undefined;
  isAsked: boolean;
  /** It had nothing to give when it was last asked. */
  isBarren: boolean;
}

/** Keeps the hands busy with the agenda's pieces, and has the idle ones steal from the others. */
export class Foreman {
  private readonly hands: Hand[] = [];
  private readonly jobs = new Map<Hand, Job>();
  private readonly nodesOf = new Map<Hand, number>();
  private nextId = 0;

  /** A solution that waits takes up `size` values. With `mayEndEarly`, work on later pieces may prove useless. */
  constructor(
    private readonly agenda: Agenda,
    private readonly size: number,
    private readonly mayEndEarly: boolean,
  ) {}

  get nodes(): number {
    let nodes = 0;
    for (const count of this.nodesOf.values()) nodes += count;
    return nodes;
  }

  add(hand: Hand): void {
    this.hands.push(hand);
  }

  stateOf(hand: Hand): State | undefined {
    return this.jobs.get(hand)?.state;
  }

  get isAnyRunning(): boolean {
    return this.hands.some((hand) => this.stateOf(hand) === "running");
  }

  haltAll(): void {
    for (const hand of this.jobs.keys()) hand.send({ kind: "halt" });
  }

  collect(): void {
    for (const hand of this.hands) for (const report of hand.collect()) this.note(hand, report);
  }

  private note(hand: Hand, report: Report): void {
    const { agenda, jobs } = this;
    this.nodesOf.set(hand, report.totalNodes);
    const job = jobs.get(hand);
    if (job?.id !== report.job) return;
    job.state = report.state;
    if (report.gifts) [job.isAsked, job.isBarren] = [false, report.gifts.length === 0];
    const { isRacing } = agenda;
    agenda.record(job.piece, report);
    if (report.state === "finished") this.takeBack(hand, job);
    if (isRacing === agenda.isRacing) return;
    for (const loser of jobs.keys()) {
      if (loser === hand) continue;
      loser.send({ kind: "halt" });
      jobs.delete(loser);
    }
  }

  private takeBack(hand: Hand, { piece, state }: Job): void {
    piece.rest = state === "finished" ? undefined : hand.frontier();
    piece.hand = undefined;
    piece.isParked = true;
    piece.weight *= 1 - piece.progress;
    piece.progress = 0;
    this.jobs.delete(hand);
  }

  /** Gives the orders that are due. The agenda must have released all that it can. */
  dispatch(): void {
    for (const [hand, job] of this.jobs) this.supervise(hand, job);
    let idle = 0;
    for (const hand of this.hands) {
      if (this.jobs.has(hand)) continue;
      const piece = this.nextPiece();
      if (piece) this.assign(hand, piece);
      else idle++;
    }
    if (idle > 0) this.askForWork(idle);
  }

  private supervise(hand: Hand, job: Job): void {
    const { agenda } = this;
    const best = agenda.boundFor(job.piece);
    if (best && isCheaper(best, job.bound)) hand.send({ kind: "tighten", best });
    job.bound = best;
    if (job.state === "running") return;
    const ration = this.rationFor(job.piece);
    if (ration.solutions > 0 && (job.state === "halted" || agenda.isDue(job.piece))) {
      job.state = "running";
      hand.send({ kind: "go", ration });
    } else this.takeBack(hand, job);
  }

  /** The earliest that waits. If that one has already run too far ahead, it is better to steal from those before it. */
  private nextPiece(): Piece | undefined {
    const { agenda } = this;
    const piece = agenda.pieces.find((it) => it.isWaiting);
    if (!piece) return agenda.isRacing && agenda.pieces.length > 0 ? agenda.addRival() : undefined;
    if (agenda.isDue(piece)) return piece;
    if (piece.isParked && this.victims().some(([, job]) => !job.isBarren)) return undefined;
    return this.rationFor(piece).solutions > 0 ? piece : undefined;
  }

  private assign(hand: Hand, piece: Piece): void {
    const id = this.nextId++;
    const bound = this.agenda.boundFor(piece);
    piece.hand = hand;
    this.jobs.set(hand, { id, piece, bound, state: "running", isAsked: false, isBarren: false });
    hand.send({ kind: "start", job: id, path: piece.rest ?? piece.origin, best: bound });
    hand.send({ kind: "go", ration: this.rationFor(piece) });
  }

  /** Those whose gifts would come before every piece that waits, in order. */
  private victims(): [Hand, Job][] {
    const victims: [Hand, Job][] = [];
    for (const { hand, isWaiting } of this.agenda.pieces) {
      if (isWaiting) break;
      if (hand) victims.push([hand, this.jobs.get(hand) as Job]);
    }
    return victims;
  }

  private askForWork(idle: number): void {
    let needed = idle;
    for (const [hand, job] of this.victims()) {
      // A gift would only wait if there is no room for its solutions.
      if (needed === 0 || this.rationAfter(job.piece) <= 0) return;
      if (!job.isBarren) needed--;
      if (!job.isAsked) hand.send({ kind: "share", near: this.agenda.isOrdered });
      job.isAsked = true;
    }
  }

  private rationFor(piece: Piece): Ration {
    const { agenda } = this;
    if (!agenda.isDue(piece)) return { solutions: this.rationAfter(piece), isSpeculative: this.mayEndEarly };
    return { solutions: Math.min(agenda.wanted, this.shareOf(BUFFER_VALUES)), isSpeculative: false };
  }

  /** How many more solutions could usefully wait behind those of a piece. */
  private rationAfter(piece: Piece): number {
    const { pieces, wanted } = this.agenda;
    const heldBy = (some: Piece[]): number => some.reduce((sum, { held }) => sum + held, 0);
    const room = BUFFER_VALUES - heldBy(pieces) * this.size;
    return Math.min(wanted - heldBy(pieces.slice(0, pieces.indexOf(piece) + 1)), this.shareOf(room));
  }

  /** Only a fraction of the room is given out, so that pieces far ahead never leave none for those that are near. */
  private shareOf(room: number): number {
    return Math.ceil(room / (4 * this.hands.length * this.size));
  }
}
