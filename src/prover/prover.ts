import { NormalForm } from "../checker/normal-form/normal-form.js";
import { PROOF_VERSION } from "../checker/records.js";
import type { Pausing } from "../compile/batches.js";
import type { CompileOptions } from "../compile/compile.js";
import type { Problem } from "../compile/problem.js";
import { fingerprintOf } from "../ir/fingerprint.js";
import type { Model } from "../ir/model.js";
import { objectivesOf } from "../run/objectives.js";
import type { Run, RunOptions } from "../run/run.js";
import type { Witness } from "../search/witness.js";
import { SHORTCUTS, type Shortcuts } from "../tuning/shortcuts.js";
import { THRESHOLDS, type Thresholds } from "../tuning/thresholds.js";
import { compileForm } from "./compile-form.js";
import { ProofWriter } from "./proof-writer.js";
import { Recorder } from "./recorder.js";
import { Ledger } from "./relaxation/ledger.js";
import { Sources } from "./relaxation/sources.js";
import { justified } from "./shortcuts.js";

/** Writes the certificate of one run, as it goes. */
export class Prover implements Witness {
  auditor: Ledger | undefined;
  private readonly writer: ProofWriter;
  private recorder: Recorder | undefined;

  constructor(
    private readonly model: Model,
    send: (text: string) => void,
    private readonly thresholds: Thresholds = THRESHOLDS,
  ) {
    this.writer = new ProofWriter(send);
    this.writer.write({ type: "proof", version: PROOF_VERSION, model: fingerprintOf(model), part: model.part });
  }

  /** What the run must have in place of its own options. */
  optionsFor(shortcuts: Shortcuts = SHORTCUTS): Partial<RunOptions> {
    return { witness: this, threads: 1, preprocess: undefined, shortcuts: justified(shortcuts) };
  }

  *compile(model: Model, options: CompileOptions): Pausing<Problem> {
    const form = new NormalForm(model.domains);
    const sources = model.objective && new Sources(form);
    const problem = yield* compileForm(model, form, sources, options);
    this.recorder = new Recorder(problem, form, this.writer, this.thresholds.maxFacts);
    this.auditor = sources && new Ledger(sources, this.recorder, this.writer, this.thresholds.maxLemmas);
    return problem;
  }

  observe(isAtSolution: boolean): void {
    this.recorder?.readJournal();
    if (isAtSolution) this.recorder?.writeSolution();
    this.auditor?.deleteUndone();
  }

  /** Call when the run has ended. */
  conclude(run: Run): void {
    const { status, solutions } = run;
    this.writer.write({ type: "claim", status, solutions, ...objectivesOf(run, this.model.objective) });
    this.writer.flush();
  }
}
