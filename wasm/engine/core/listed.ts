// Most records are plain hits, and leave no result. The others are listed.
import { MachineTrait } from '../../../src/engine/codes/settings';
import { Result } from '../base/level';
import { machineIs } from '../base/traits';
import { hitChances, listed, notes, results, ticks } from './batch';

let count = 0;

export function listRecord(record: i32, result: Result, recordTicks: f64, recordNotes: i32, hitChance: f64): void {
  listed[count++] = record;
  results[record] = result;
  ticks[record] = recordTicks;
  if (!machineIs(MachineTrait.Watched)) return;
  notes[record] = recordNotes as u8;
  hitChances[record] = hitChance as f32;
}

/** Returns how many records have been listed, and starts afresh. */
export function endList(): i32 {
  const length = count;
  count = 0;
  return length;
}
