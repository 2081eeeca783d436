// Preloaded. Ends the process once a second thread has reported on a task.
const threads = require("node:worker_threads");

threads.Worker = class extends threads.Worker {
  constructor(...args) {
    super(...args);
    this.on("message", (message) => {
      if (message === "ready") return;
      require("node:fs").writeSync(1, "a thread is at work\n");
      process.exit(0);
    });
  }
};
