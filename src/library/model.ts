import { CpModel } from "../builder/cp-model.js";
import { UsageError } from "../core/errors.js";
import type { Model as FlatModel } from "../ir/model.js";
import { ModelBuilder } from "../ir/model-builder.js";
import { asUsage } from "../ir/record-error.js";

declare const opaque: unique symbol;

/** A checked model. It never changes, so any number of searches can share it. */
export interface Model {
  readonly [opaque]: true;
}

// Callers hold only a handle, which leaves the flat model free to change from release to release.
const contents = new WeakMap<Model, FlatModel>();

export function wrap(model: FlatModel): Model {
  const handle = Object.freeze({ [Symbol.toStringTag]: "Model" }) as unknown as Model;
  contents.set(handle, model);
  return handle;
}

/** A `CpModel` is taken as it is now. Its records were checked as they were made, apart from the limits on size. */
export function unwrap(handle: Model | CpModel): FlatModel {
  if (handle instanceof CpModel) {
    return asUsage(undefined, () => {
      const builder = new ModelBuilder("<model>");
      for (const record of handle.records()) builder.add(record);
      return builder.finish();
    });
  }
  const model = contents.get(handle);
  if (!model)
    throw new UsageError("expected a model, from `new CpModel()`, `await parse(text)` or `await fromRecords(records)`");
  return model;
}
