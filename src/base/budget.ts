/** The steps that a search may still take. Steps are counted, not timed, so the result is the same on every machine. */
export class Budget {
  constructor(private left: number) {}

  /** Takes the steps, if that many are left. */
  spend(steps: number): boolean {
    if (steps > this.left) return false;
    this.left -= steps;
    return true;
  }
}
