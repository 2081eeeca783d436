/** Resolves once the event loop has had a turn. */
export const nextTurn = (): Promise<void> => new Promise((done) => setImmediate(done));
