import type { IrRecord } from "../ir/records.js";
import type { Origin } from "./origin.js";

/** Takes each record that a reader makes, and where it was written. */
export type Emit = (record: IrRecord, origin: Origin) => void;
