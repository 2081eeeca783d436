export const IS_WINDOWS: boolean = process.platform === "win32";
/** Bun and Deno have most of Node's API, but cannot make a socket of a descriptor. */
export const IS_NODE: boolean = !(process.versions.bun || process.versions.deno);

/** Node would take NUL for an ordinary name, and make a file that Windows can hardly delete. */
export const withNullDevice = (path: string): string => (IS_WINDOWS && /^nul$/i.test(path) ? "\\\\.\\nul" : path);

/** Whether an error may only mean that another program, such as a virus scanner, has the file open just now. */
export const mayBeInUse = (error: unknown): boolean =>
  IS_WINDOWS && ["EBUSY", "EPERM", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "");
