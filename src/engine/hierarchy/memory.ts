import { Operation } from '../../trace/records';
import type { Clock } from '../clock';
import { MemoryCounter } from '../counters';
import type { Level, RequestKind } from '../level';
import { Outcome, type Result, resultOf, Server } from '../result';
import type { Tracer } from '../tracer';

export class Memory implements Level {
  readonly counters = new Float64Array(MemoryCounter.Count);
  tracer: Tracer | null = null;

  constructor(private readonly clock: Clock) {}

  request(kind: RequestKind, high: number, low: number, size: number): Result {
    if (kind === Operation.Write) {
      this.counters[MemoryCounter.Writes]++;
      this.counters[MemoryCounter.BytesWritten] += size;
    } else {
      this.counters[MemoryCounter.Reads]++;
      this.counters[MemoryCounter.BytesRead] += size;
    }
    this.clock.memory(kind, high, low, size);
    this.tracer?.memory(kind, high, low, size);
    return resultOf(Outcome.Hit, Server.Memory);
  }
}
