import { freemem, platform, totalmem } from "node:os";

/**
 * How many bytes the machine can spare. macOS and the BSDs count the file cache as used, and let it fill the memory,
 * so there the total is the better guess.
 */
export const freeMemory = (): number => (["linux", "win32"].includes(platform()) ? freemem() : totalmem());
