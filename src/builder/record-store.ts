import type { Argument, Call, IrRecord } from "../ir/records.js";

const LIST = Symbol("list");
const CALL = Symbol("call");
/** In cells. A page ends with the record that fills it. */
const PAGE_SIZE = 2 ** 14;

class PageReader {
  at = 0;

  constructor(private readonly cells: readonly unknown[]) {}

  record(): IrRecord {
    const first = this.cells[this.at++];
    if (typeof first === "object") return first as IrRecord;
    const name = this.cells[this.at++] as string;
    const args = this.list();
    return typeof first === "string"
      ? { type: "constraint", name, args, label: first }
      : { type: "constraint", name, args };
  }

  private list(): Argument[] {
    const items = new Array<Argument>(this.cells[this.at++] as number);
    for (let i = 0; i < items.length; i++) {
      const cell = this.cells[this.at++];
      if (cell === CALL) items[i] = { name: this.cells[this.at++] as string, args: this.list() };
      else items[i] = cell === LIST ? this.list() : (cell as Argument);
    }
    return items;
  }
}

/**
 * A list of records that lays each constraint out flat: its label, its name and its arguments. As objects, a million
 * take several times the memory, and the garbage collector then takes longer than all the rest of the builder.
 */
export class RecordStore {
  private readonly pages: unknown[][] = [];
  /** The last page is the first `top` of these. They serve again for the next, so no array grows twice. */
  private readonly cells: unknown[] = [];
  private top = 0;

  push(record: IrRecord): void {
    if (record.type !== "constraint") this.put(record);
    else {
      this.put(record.label);
      this.put(record.name);
      this.putList(record.args);
    }
    if (this.top < PAGE_SIZE) return;
    this.pages.push(this.cells.slice(0, this.top));
    this.top = 0;
  }

  *[Symbol.iterator](): Generator<IrRecord> {
    for (const page of [...this.pages, this.cells.slice(0, this.top)])
      for (const reader = new PageReader(page); reader.at < page.length; ) yield reader.record();
  }

  private put(cell: unknown): void {
    this.cells[this.top++] = cell;
  }

  private putList(items: readonly Argument[]): void {
    this.put(items.length);
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if (typeof item !== "object") this.put(item);
      else if (Array.isArray(item)) {
        this.put(LIST);
        this.putList(item);
      } else {
        this.put(CALL);
        this.put((item as Call).name);
        this.putList((item as Call).args);
      }
    }
  }
}
