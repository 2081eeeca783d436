// With a bundler, import from "minion-toolkit".
import { parse, solve } from "../../dist/browser.js";

addEventListener("message", async ({ data: text }) => {
  try {
    const search = solve(await parse(text, { source: "model" }));
    for await (const solution of search) postMessage(solution);
    postMessage(search.summary);
  } catch (error) {
    postMessage({ type: "error", message: error.message });
  }
});
