/** The classes of which one instance has been given a prototype of its own, and those prototypes. */
const served = new WeakSet<object>();
const holders = new WeakSet<object>();

/**
 * Does what `object[key] = value` does, for a field that hot loops read and that is hardly ever written.
 *
 * Reading a typed array through a field costs some ten instructions an element, since V8 reloads the array's type,
 * length and address each time. What it finds on a prototype, it compiles in as a constant, and an element then costs
 * two. So the field is kept on a prototype that belongs to this object alone. Each write discards the compiled code.
 *
 * Only the first instance of a class is treated so: many prototypes would make every access slow.
 */
export function setConstant<Owner extends object, Key extends keyof Owner>(
  object: Owner,
  key: Key,
  value: Owner[Key],
): void {
  let holder = Object.getPrototypeOf(object);
  if (!holders.has(holder) && !served.has(holder)) {
    served.add(holder);
    holder = Object.create(holder);
    holders.add(holder);
    Object.setPrototypeOf(object, holder);
  }
  if (holders.has(holder)) {
    // A property that is overwritten stops being a constant. One that is added afresh does not.
    Reflect.deleteProperty(holder, key);
    holder[key] = value;
  } else object[key] = value;
}

export function holdsConstants(object: object): boolean {
  return holders.has(Object.getPrototypeOf(object));
}

/** V8 keeps a tiny typed array inside the heap, where it may move, unless it is given a buffer. */
export function integers(length: number): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * length));
}

export function bytes(length: number): Uint8Array {
  return new Uint8Array(new ArrayBuffer(length));
}
