import { List } from '../base/list';
import { Access } from '../core/access';
import { Policy } from './policy';

/** One pointer serves all sets. */
export class RoundRobin extends Policy {
  private pointer: i32 = 0;

  chooseVictim(set: i32, access: Access): i32 {
    const way = this.nextVictim(set, access);
    this.pointer = this.after(way);
    return way;
  }

  override nextVictim(set: i32, _access: Access): i32 {
    return this.firstOpenFrom(set, this.pointer);
  }

  /** The pointer. */
  override describe(_set: i32, numbers: List<f64>): void {
    numbers.push(this.pointer);
  }
}
