import { Deserializer, deserialize, Serializer, serialize } from "node:v8";
import type { Constraint } from "../../constraints/signatures.js";
import type { Model } from "../../ir/model.js";

/** How many constraints are packed between pauses. */
const BATCH = 2048;

/** Bun has the class, but cannot make one. It packs a model in one step. */
function canPackInBatches(): boolean {
  try {
    return Boolean(new Serializer());
  } catch {
    return false;
  }
}

function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

/**
 * Packs what search needs of a model, once for all threads. It yields now and then, so that search can go on. One
 * serializer takes every batch, so constraints that share a vector or a table still share it when unpacked.
 */
export function* packModel(model: Model): Generator<void, Uint8Array> {
  const { constraints } = model;
  const needed = { ...model, print: [], names: new Map(), printedNames: [] };
  if (!canPackInBatches()) return shared(serialize(needed));
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue({ ...needed, constraints: [] });
  serializer.writeUint32(constraints.length);
  for (let start = 0; start < constraints.length; start += BATCH) {
    yield;
    serializer.writeValue(constraints.slice(start, start + BATCH));
  }
  return shared(serializer.releaseBuffer());
}

export function unpackModel(bytes: Uint8Array): Model {
  if (!canPackInBatches()) return deserialize(bytes);
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  const model: Model = deserializer.readValue();
  const constraints: Constraint[] = [];
  for (const count = deserializer.readUint32(); constraints.length < count; )
    constraints.push(...deserializer.readValue());
  return { ...model, constraints };
}
