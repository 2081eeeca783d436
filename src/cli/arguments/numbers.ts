import { UsageError } from "../../core/errors.js";
import { uptime } from "../supervision/handover.js";

/** The value of a flag that takes a whole number, if it was given. */
export function wholeNumber(
  flag: string,
  text: string | undefined,
  least: number,
  most = Infinity,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new UsageError(`${flag} takes a whole number ${range}, not "${text}"`);
}

/** The value of a flag that takes a time. */
export function secondsOf(flag: string, text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(text) && Number(text) > 0) return Number(text);
  throw new UsageError(`${flag} takes a number of seconds above 0, not "${text}"`);
}

/** When a time limit in seconds ends, on the clock of `Date.now()`. It counts from the start of the process. */
export function deadlineOf(flag: string, text: string | undefined): number | undefined {
  return text === undefined ? undefined : Date.now() + 1000 * (secondsOf(flag, text) - uptime());
}

/** The value of a flag that takes a share, as a fraction or with a percent sign. */
export function shareOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, digits, percent] = /^((?:\d+\.?\d*|\.\d+)(?:e-?\d+)?)(%?)$/i.exec(text) ?? [];
  const share = Number(digits) / (percent ? 100 : 1);
  if (share < 1) return share;
  throw new UsageError(`${flag} takes a share below 1, such as 0.01 or 1%, not "${text}"`);
}
