import { UsageError } from "../core/errors.js";
import type { Model as FlatModel } from "../ir/model.js";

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

export function unwrap(handle: Model): FlatModel {
  const model = contents.get(handle);
  if (!model) throw new UsageError("expected a model, from `await parse(text)` or `await fromRecords(records)`");
  return model;
}
