import type { Arbiter } from '../../engine/machine';
import type { Process } from './process';

/** Lets so many through at once: a cache's MSHRs, or the one request that an arbiter admits. */
export class Gate {
  private readonly waiting: Process[] = [];

  constructor(
    private free: number,
    private readonly favours: Arbiter = 'oldest',
  ) {}

  /** If it returns false, the process is resumed once it is through. */
  enter(process: Process): boolean {
    if (this.free === 0) {
      this.waiting.push(process);
      return false;
    }
    this.free--;
    return true;
  }

  leave(now: number): void {
    const { waiting, favours } = this;
    if (waiting.length === 0) {
      this.free++;
      return;
    }
    const isFavoured = ({ isFetching }: Process) => isFetching === (favours === 'instructions');
    const place = favours === 'oldest' ? 0 : waiting.findIndex(isFavoured);
    (place <= 0 ? waiting.shift() : waiting.splice(place, 1)[0])?.resume(now);
  }
}
