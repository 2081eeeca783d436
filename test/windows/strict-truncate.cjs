// Preloaded. Windows refuses to truncate through a descriptor that appends, and Wine lets it pass.
const fs = require("node:fs");

const { openSync, ftruncateSync } = fs;
const appends = [];
fs.openSync = (path, flags, ...rest) => {
  const descriptor = openSync(path, flags, ...rest);
  appends[descriptor] = typeof flags === "number" ? flags & fs.constants.O_APPEND : flags?.includes("a");
  return descriptor;
};
fs.ftruncateSync = (descriptor, length) => {
  if (appends[descriptor]) throw Object.assign(new Error("operation not permitted"), { code: "EPERM" });
  ftruncateSync(descriptor, length);
};
