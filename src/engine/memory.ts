import { Operation } from '../trace/records';
import type { Clock } from './clock';
import { MemoryCounter } from './counters';
import type { Level, RequestKind } from './level';
import { Outcome, type Result, resultOf, Server } from './result';

export class Memory implements Level {
  readonly counters = new Float64Array(MemoryCounter.Count);

  constructor(private readonly clock: Clock) {}

  request(kind: RequestKind, _high: number, _low: number, size: number): Result {
    if (kind === Operation.Write) {
      this.counters[MemoryCounter.Writes]++;
      this.counters[MemoryCounter.BytesWritten] += size;
      this.clock.memoryWrite();
    } else {
      this.counters[MemoryCounter.Reads]++;
      this.counters[MemoryCounter.BytesRead] += size;
      this.clock.memoryRead();
    }
    return resultOf(Outcome.Hit, Server.Memory);
  }
}
