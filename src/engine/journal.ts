import type { Int } from "../core/integer.js";
import { IntList } from "./int-list.js";

// The kinds of entry, each with what follows it.
/** A length, and that many cells and operands. */
export const LEARNT_CLAUSE = 0;
/** The place of a learnt clause among those that are left, oldest first. */
export const DROPPED_CLAUSE = 1;
/** A depth; then a variable, a cut, and 1 if the branch is above the cut. */
export const OPENED_BRANCH = 2;
/** The depth of a branch with nothing left under it. */
export const FINISHED_BRANCH = 3;
/** The number of branches above a solution. */
export const REACHED_SOLUTION = 4;
/** A level whose changes have lost their causes, so that a clause which it rests on may now be dropped. */
export const FORGOT_CAUSES = 5;

/** What search has done since somebody last looked, which is all that a certificate needs. @single */
export class Journal {
  isOn = false;
  readonly entries = new IntList();

  note(kind: Int, value: Int): void {
    this.entries.push(kind);
    this.entries.push(value);
  }

  noteClause({ items, length }: IntList): void {
    this.note(LEARNT_CLAUSE, length);
    for (let at = 0; at < length; at++) this.entries.push(items[at]);
  }

  noteBranch(depth: Int, x: Int, cut: Int, upper: boolean): void {
    this.note(OPENED_BRANCH, depth);
    this.entries.push(x);
    this.entries.push(cut);
    this.entries.push(Number(upper));
  }
}
