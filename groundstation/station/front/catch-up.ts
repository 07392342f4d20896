/** Seconds. An echo that took longer may have more news behind it. */
const FRESH = 0.1;

/**
 * Puts work off until all that the front has heard is dealt with. The front echoes a mark, and as the pipe keeps its order,
 * the echo comes after all that was waiting.
 */
export class CatchUp {
  private readonly waiting: (() => void)[] = [];
  /** The mark that is under way: when it was sent, and for how many of the waiting. */
  private mark: { sent: number; count: number } | undefined;
  private patience = FRESH;

  constructor(
    private readonly now: () => number,
    private readonly sendMark: () => void,
  ) {}

  /** Work is run in the order of these calls. */
  after(run: () => void): void {
    this.waiting.push(run);
    if (!this.mark) this.ask();
  }

  takeEcho(): void {
    if (!this.mark) return;
    const { sent, count } = this.mark;
    let done = 0;
    for (; done < count && this.now() - sent <= this.patience; done++) this.waiting.shift()?.();
    // Doubling lets the work run in the end on a station that is never idle.
    this.patience = done > 0 ? FRESH : 2 * this.patience;
    this.mark = undefined;
    if (this.waiting.length > 0) this.ask();
  }

  private ask(): void {
    this.mark = { sent: this.now(), count: this.waiting.length };
    this.sendMark();
  }
}
