/** The numbers of the learnt clauses, in the engine's order. A reduction goes through them once, and so does the gap. */
export class ClauseNumbers {
  private readonly beforeGap: number[] = [];
  /** Last first. */
  private readonly afterGap: number[] = [];

  append(id: number): void {
    this.moveGap(this.beforeGap.length + this.afterGap.length);
    this.beforeGap.push(id);
  }

  takeAt(place: number): number {
    this.moveGap(place);
    return this.afterGap.pop() as number;
  }

  private moveGap(place: number): void {
    const { beforeGap, afterGap } = this;
    while (beforeGap.length > place) afterGap.push(beforeGap.pop() as number);
    while (beforeGap.length < place) beforeGap.push(afterGap.pop() as number);
  }
}
