import { MachineTrait } from '../../../src/engine/codes/settings';
import { Result } from '../base/level';
import { machineIs } from '../base/traits';
import { hitChances, listed, notes, results, ticks } from './batch';

/** Most records are plain hits, and leave no result. The others are listed. */
@unmanaged
class ListedRecords {
  private count: i32 = 0;

  @inline
  add(record: i32, result: Result, recordTicks: f64, recordNotes: i32, hitChance: f64): void {
    listed[this.count++] = record;
    results[record] = result;
    ticks[record] = recordTicks;
    if (!machineIs(MachineTrait.Watched)) return;
    notes[record] = recordNotes as u8;
    hitChances[record] = hitChance as f32;
  }

  /** Returns how many records have been listed, and starts afresh. */
  end(): i32 {
    const count = this.count;
    this.count = 0;
    return count;
  }
}

export const listedRecords = changetype<ListedRecords>(memory.data(offsetof<ListedRecords>()));
