/** Between pauses, at most this many items are handled, and about this much work is done. */
const BATCH = 2048;
const BATCH_WORK = 2 ** 16;

/** A computation that yields now and then, so that the caller can mind the clock. */
export type Pausing<Result = void> = Generator<void, Result>;

type Handler<Item> = (item: Item, index: number) => void;

/** Something that counts the work of set-up. */
export interface Meter {
  readonly work: number;
}

export function* inBatches<Item>(items: readonly Item[], meter: Meter, handle: Handler<Item>): Pausing {
  for (let next = 0; next < items.length; yield) next = handleBatch(items, next, meter, handle);
}

export function* filterInBatches<Item>(
  items: readonly Item[],
  meter: Meter,
  isKept: (item: Item) => boolean,
): Pausing<Item[]> {
  const kept: Item[] = [];
  yield* inBatches(items, meter, (item) => isKept(item) && kept.push(item));
  return kept;
}

/** Returns the index of the first item that is left. */
function handleBatch<Item>(items: readonly Item[], start: number, meter: Meter, handle: Handler<Item>): number {
  const limit = meter.work + BATCH_WORK;
  let next = start;
  for (const end = Math.min(start + BATCH, items.length); next < end && meter.work < limit; next++)
    handle(items[next], next);
  return next;
}
