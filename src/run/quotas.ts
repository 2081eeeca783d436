import type { Quota } from "./protocol.js";
import type { Task, TaskList } from "./task-list.js";

/** How many solutions each task may find before its worker must ask again, so that those that wait fit in memory. */
export class Quotas {
  workerCount = 0;

  /** At most `room` solutions may wait. With `mayEndEarly`, work on later tasks may prove useless. */
  constructor(
    private readonly list: TaskList,
    private readonly room: number,
    private readonly mayEndEarly: boolean,
  ) {}

  of(task: Task): Quota {
    const { list } = this;
    if (!list.isDue(task)) return { solutions: this.after(task), isSpeculative: this.mayEndEarly };
    return { solutions: Math.min(list.wanted, this.shareOf(this.room)), isSpeculative: false };
  }

  /** How many more solutions could usefully wait behind those of a task. */
  after(task: Task): number {
    const { tasks, wanted } = this.list;
    const heldBy = (some: Task[]): number => some.reduce((sum, { held }) => sum + held, 0);
    return Math.min(wanted - heldBy(tasks.slice(0, tasks.indexOf(task) + 1)), this.shareOf(this.room - heldBy(tasks)));
  }

  /** Only a fraction of the room is given out, so that tasks far ahead never leave none for those that are near. */
  private shareOf(room: number): number {
    return Math.ceil(room / (4 * this.workerCount));
  }
}
