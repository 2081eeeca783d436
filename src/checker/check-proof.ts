import { InputError } from "../core/errors.js";
import { fingerprintOf } from "../ir/fingerprint.js";
import { locate, readJsonObjects } from "../ir/json-stream.js";
import type { Lines } from "../ir/lines.js";
import type { Model } from "../ir/model.js";
import { RecordError } from "../ir/record-error.js";
import { checkRecord } from "../ir/shapes.js";
import { BadStep } from "./bad-step.js";
import { checkClaim, claimOf } from "./outcome.js";
import { confined, Parts } from "./parts.js";
import { Proof } from "./proof.js";
import { type Claim, type HeaderRecord, type Part, PROOF_SHAPES, type ProofRecord } from "./records.js";

const WHOLE: Part = { index: 1, of: 1, where: [] };

/** Checks a proof of a model, or one after another, the proofs of all its parts. */
export class ProofChecker {
  private readonly parts: Parts;
  private open: { readonly proof: Proof; readonly part: Part } | undefined;

  constructor(private readonly model: Model) {
    this.parts = new Parts(model);
  }

  /** Throws a RecordError if the record is ill-formed, and a BadStep if it does not hold. */
  take(value: Record<string, unknown>): void {
    const { open } = this;
    if (!open && value.type !== "proof") throw new RecordError('expected a proof, which begins with a "proof" record');
    checkRecord(value, PROOF_SHAPES);
    const record = value as unknown as ProofRecord;
    if (record.type === "proof") this.begin(record);
    else if (record.type !== "claim") open?.proof.take(record);
    else if (open) {
      const outcome = open.proof.solutions.outcome();
      checkClaim(record, outcome, this.model.objective);
      this.parts.add(open.part, outcome);
      this.open = undefined;
    }
  }

  /** What has been proved of the whole model. */
  finish(): Claim {
    if (this.open) throw new BadStep("the proof is cut off: it has no claim");
    return claimOf(this.parts.total(), this.model.objective);
  }

  private begin(header: HeaderRecord): void {
    if (this.open) throw new BadStep("the proof before this one is cut off: it has no claim");
    // A model that is itself a part has its bounds already, and is all that the proof need cover.
    const part = (!this.model.part && header.part) || WHOLE;
    const model = confined(this.model, part);
    // Nothing rests on this, but it is a clearer reason than the first step that fails.
    if (header.model !== fingerprintOf(model)) throw new BadStep("this is a proof about another model");
    this.open = { proof: new Proof(model), part };
  }
}

/** Reads and checks a stream of proofs. Throws an InputError if it cannot be read, and a BadStep with its line. */
export async function checkProof(model: Model, lines: AsyncIterable<Lines>, source: string): Promise<Claim> {
  const checker = new ProofChecker(model);
  let line = 0;
  try {
    for await (const batch of readJsonObjects(lines, source, () => undefined)) {
      for (const object of batch) {
        line = object.line;
        try {
          checker.take(object.value);
        } catch (error) {
          throw locate(error, object);
        }
      }
    }
    if (line === 0) throw new InputError("the input is empty: expected a proof", { source, line: 1, column: 1 });
    return checker.finish();
  } catch (error) {
    if (error instanceof BadStep) error.line = line;
    throw error;
  }
}
