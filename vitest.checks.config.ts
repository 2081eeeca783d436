import { defineConfig } from "vitest/config";

// These need the registry or a browser, so `npm test` leaves them to scripts of their own.
export default defineConfig({
  test: { include: ["test/**/*.check.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
});
