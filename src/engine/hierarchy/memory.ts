import { Operation } from '../../trace/records';
import type { CurrentAccess } from '../core/current-access';
import type { Clock } from '../events/clock';
import { MemoryCounter } from '../counters';
import type { Level, RequestKind } from '../level';
import { Outcome, type Result, resultOf, Server } from '../result';

export class Memory implements Level {
  readonly counters = new Float64Array(MemoryCounter.Count);

  constructor(
    private readonly current: CurrentAccess,
    private readonly clock: Clock,
  ) {}

  request(kind: RequestKind, high: number, low: number, size: number): Result {
    if (kind === Operation.Write) {
      this.counters[MemoryCounter.Writes]++;
      this.counters[MemoryCounter.BytesWritten] += size;
    } else {
      this.counters[MemoryCounter.Reads]++;
      this.counters[MemoryCounter.BytesRead] += size;
    }
    this.clock.memory(kind, high, low, size);
    this.current.tracer?.memory(kind, high, low, size);
    return resultOf(Outcome.Hit, Server.Memory);
  }
}
