/** `npm run test:long` runs every test at its full size. `npm test` leaves out the slowest, and draws fewer cases. */
export const IS_LONG: boolean = Boolean(process.env.LONG);

/** How many random cases to draw, given the number for a long run. */
export const cases = (full: number): number => (IS_LONG ? full : Math.ceil(full / 8));
