import { Deserializer, Serializer } from "node:v8";
import type { Constraint } from "../../constraints/signatures.js";
import type { Model } from "../../ir/model.js";

/** How many constraints are packed between pauses. */
const BATCH = 2048;

/**
 * Packs what search needs of a model, once for all threads. It yields now and then, so that search can go on. One
 * serializer takes every batch, so constraints that share a vector or a table still share it when unpacked.
 */
export function* packModel(model: Model): Generator<void, Uint8Array> {
  const { constraints } = model;
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue({ ...model, constraints: [], print: [], names: new Map(), printedNames: [] });
  serializer.writeUint32(constraints.length);
  for (let start = 0; start < constraints.length; start += BATCH) {
    yield;
    serializer.writeValue(constraints.slice(start, start + BATCH));
  }
  const bytes = serializer.releaseBuffer();
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

export function unpackModel(bytes: Uint8Array): Model {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  const model: Model = deserializer.readValue();
  const constraints: Constraint[] = [];
  for (const count = deserializer.readUint32(); constraints.length < count; )
    constraints.push(...deserializer.readValue());
  return { ...model, constraints };
}
