import { statSync } from "node:fs";
import type { ClassicIo } from "../../classic/io.js";
import type { Usage } from "../../classic/report.js";
import type { Settings } from "../../classic/settings.js";
import { type Sink, writeLines } from "../../classic/sink.js";
import { jsonRow, type Statistics, tableHeading, tableRow } from "../../classic/statistics.js";
import { printable } from "../../core/printable.js";
import type { Model } from "../../ir/model.js";
import { minion3Lines } from "../../syntax/write.js";
import type { Interruption } from "../process/interruption.js";
import { uptime } from "../supervision/handover.js";
import { openOutput } from "./output.js";

/** How often processor time is looked at, in milliseconds. */
const CPU_POLL = 10;

export function usage(): Usage {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return { user: userCPUTime / 1e6, system: systemCPUTime / 1e6, wall: uptime(), peakKilobytes: maxRSS };
}

export function limitProcessorTime(seconds: number, interruption: Interruption): void {
  setInterval(() => {
    const { user, system } = usage();
    if (user + system >= seconds) interruption.stop();
  }, CPU_POLL).unref();
}

/** Opens the files that the switches name. Do it before search, so that a bad path costs no work. */
export function openFiles({ files }: Settings): ClassicIo["files"] {
  const open = ([key, path]: [string, string]) => [key, openOutput(path, { append: key !== "dumptreejson" })];
  return Object.fromEntries(Object.entries(files).map(open));
}

export function writeStatistics(statistics: Statistics, settings: Settings, { files }: ClassicIo): void {
  const { tableout } = settings.files;
  // Runs that share a table may have written to it since it was opened.
  if (tableout && !statSync(tableout, { throwIfNoEntry: false })?.size) files.tableout?.write(tableHeading(statistics));
  files.tableout?.write(tableRow(statistics));
  files.jsontableout?.write(jsonRow(statistics));
}

/** Writes each model beside the input. Resuming again and again does not make the names longer. */
export async function writeResumeFiles(models: readonly Model[], { file }: Settings, stdout: Sink): Promise<void> {
  const isFile = statSync(file, { throwIfNoEntry: false })?.isFile() && !file.startsWith("/dev/");
  const stem = isFile ? file.replace(/(-resume-[\d-]+)?(\.minion)?(\.gz)?$/, "") : "minion";
  const stamp = `${Math.floor(Date.now() / 1000)}-${process.pid}`;
  for (const [i, model] of models.entries()) {
    const path = `${stem}-resume-${stamp}-${i}.minion`;
    const output = openOutput(path);
    await writeLines(output, minion3Lines(model));
    await output.close();
    stdout.write(`Output resume file to "${printable(path)}"\n`);
  }
}
