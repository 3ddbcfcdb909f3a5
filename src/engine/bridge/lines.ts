import type { Lines } from '../events/cache-view';
import type { Engine } from './engine';

/** A row starts with its line's address, low half first. */
export class EngineLines implements Lines {
  constructor(private readonly engine: Engine) {}

  highOf(line: number): number {
    return this.engine.integerAt(line + 4);
  }

  lowOf(line: number): number {
    return this.engine.integerAt(line);
  }
}
