import type { FactId, ProofRecord } from "../checker/records.js";

/** Text leaves in pieces of about this length. */
const PIECE = 2 ** 18;
const MAX_STEPS_A_RECORD = 4096;

/** Turns records into lines. Steps of search come by the million, so they share records. */
export class ProofWriter {
  private text = "";
  private steps: FactId[] = [];
  /** The number of the latest derived step. */
  lastId = 0;

  constructor(private readonly send: (text: string) => void) {}

  step(step: FactId): void {
    if (this.steps.push(step) === MAX_STEPS_A_RECORD) this.endSteps();
  }

  write(record: ProofRecord): void {
    this.endSteps();
    this.text += `${JSON.stringify(record)}\n`;
    if (this.text.length >= PIECE) this.flush();
  }

  nextId(): number {
    return ++this.lastId;
  }

  delete(ids: readonly number[]): void {
    if (ids.length > 0) this.write({ type: "delete", ids });
  }

  flush(): void {
    this.endSteps();
    if (this.text !== "") this.send(this.text);
    this.text = "";
  }

  private endSteps(): void {
    const { steps } = this;
    if (steps.length === 0) return;
    this.steps = [];
    this.write({ type: "search", steps });
  }
}
