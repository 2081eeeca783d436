/** A set of integers as `[low, high, low, high, ...]`: closed ranges that ascend and neither overlap nor touch. */
export type Domain = readonly number[];

/** Every value of a variable lies within ±MAX_VALUE. */
export const MAX_VALUE = 2 ** 31 - 1;
export const BOOLEAN: Domain = [0, 1];

export const lowest = (domain: Domain): number => domain[0];
export const highest = (domain: Domain): number => domain[domain.length - 1];
export const range = (low: number, high: number): Domain => (low <= high ? [low, high] : []);

/** The union of ranges given in any order. A range that runs backwards is empty. */
export function fromRanges(ranges: Iterable<readonly [number, number]>): Domain {
  const domain: number[] = [];
  for (const [low, high] of [...ranges].sort((a, b) => a[0] - b[0])) {
    if (low > high) continue;
    if (domain.length === 0 || low > highest(domain) + 1) domain.push(low, high);
    else if (high > highest(domain)) domain[domain.length - 1] = high;
  }
  return domain;
}

export function fromValues(values: Iterable<number>): Domain {
  const domain: number[] = [];
  for (const value of Int32Array.from(values).sort()) {
    if (domain.length === 0 || value > highest(domain) + 1) domain.push(value, value);
    else domain[domain.length - 1] = value;
  }
  return domain;
}

export function rangesOf(domain: Domain): [number, number][] {
  return Array.from({ length: domain.length / 2 }, (_, i) => [domain[2 * i], domain[2 * i + 1]]);
}

export function* valuesOf(domain: Domain): Generator<number> {
  for (let i = 0; i < domain.length; i += 2) {
    for (let value = domain[i]; value <= domain[i + 1]; value++) yield value;
  }
}

/** Each constraint on a variable may ask for its size, so that of a domain with more ranges than this is kept. */
const MAX_RANGES_RECOUNTED = 64;
const sizes = new WeakMap<Domain, number>();

export function sizeOf(domain: Domain): number {
  if (domain.length <= 2 * MAX_RANGES_RECOUNTED) return countValues(domain);
  if (!sizes.has(domain)) sizes.set(domain, countValues(domain));
  return sizes.get(domain) as number;
}

function countValues(domain: Domain): number {
  let size = 0;
  for (let i = 0; i < domain.length; i += 2) size += domain[i + 1] - domain[i] + 1;
  return size;
}

/** The offset of the first range that ends at or above `value`, or the domain's length if none does. */
export function rangeReaching(domain: Domain, value: number): number {
  let low = 0;
  let high = domain.length >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (domain[2 * middle + 1] < value) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

export function includes(domain: Domain, value: number): boolean {
  const at = rangeReaching(domain, value);
  return at < domain.length && domain[at] <= value;
}

export function intersect(a: Domain, b: Domain): Domain {
  const both: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const low = Math.max(a[i], b[j]);
    const high = Math.min(a[i + 1], b[j + 1]);
    if (low <= high) both.push(low, high);
    if (a[i + 1] === high) i += 2;
    else j += 2;
  }
  return both;
}

/** The values within ±MAX_VALUE that are not in the domain. */
export function complement(domain: Domain): Domain {
  const gaps: number[] = [];
  let next = -MAX_VALUE;
  for (let i = 0; i < domain.length; i += 2) {
    if (domain[i] > next) gaps.push(next, Math.min(domain[i] - 1, MAX_VALUE));
    next = Math.max(next, domain[i + 1] + 1);
    if (next > MAX_VALUE) return gaps;
  }
  gaps.push(next, MAX_VALUE);
  return gaps;
}

/** The set of `sign * value + offset`. */
export function transform(domain: Domain, sign: number, offset: number): Domain {
  if (sign > 0) return offset === 0 ? domain : domain.map((value) => value + offset);
  return domain.map((value) => offset - value).reverse();
}
