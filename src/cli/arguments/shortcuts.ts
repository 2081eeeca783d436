import { SHORTCUTS, type Shortcuts } from "../../tuning/shortcuts.js";

/** For the benchmark alone, and no part of the interface. */
export function shortcutsOfEnvironment(): Shortcuts {
  return { ...SHORTCUTS, ...JSON.parse(process.env.MINION_TOOLKIT_SHORTCUTS ?? "{}") };
}
