/** The same whole number, but never -0, and stored by V8 as a small integer if it is one. Hot loops depend on that. */
export function tidy(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}
