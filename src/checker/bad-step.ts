/** A proof can be read, but does not hold. The reader adds the line. */
export class BadStep extends Error {
  override readonly name = "BadStep";
  line = 0;
}

/** What a table has under a key that a step names. */
export function known<Key, Value>(table: ReadonlyMap<Key, Value>, key: Key, what: string): Value {
  const value = table.get(key);
  if (value === undefined) throw new BadStep(`there is no ${what} ${JSON.stringify(key).slice(0, 80)}`);
  return value;
}
