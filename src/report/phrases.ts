// Wording that the terminal, the editor and the panel share.
import { counted, formatBytes } from '../base/words';
import { type CacheSpec, type Machine, sizeOf } from '../engine/machine';
import { MISS_CLASSES, type MissClass, Server } from '../engine/result';
import type { Report } from './report';

export function describeCache(spec: CacheSpec): string {
  const shape = spec.ways === 1 ? 'direct-mapped' : spec.sets === 1 ? 'fully associative' : `${spec.ways}-way`;
  return `${formatBytes(sizeOf(spec))} ${shape}`;
}

export function serverName({ caches }: Machine, server: number): string {
  return server === Server.Memory ? 'memory' : caches[server].name;
}

export const CLASS_MEANINGS: Record<MissClass, string> = {
  cold: 'The first use of the line',
  capacity: 'Even a fully associative cache of this size would miss',
  conflict: 'Too many lines share the set; a fully associative cache would hit',
  coherence: 'Another core wrote the line',
  inclusion: 'An inclusive cache below evicted the line',
};

/** Beside its colour, each class has a shape. */
export const CLASS_GLYPHS: Record<MissClass, string> = {
  cold: '●',
  capacity: '■',
  conflict: '▲',
  coherence: '◆',
  inclusion: '▼',
};

/** The three classic classes, and the others if the run has any. */
export function classesToShow({ caches }: Report): MissClass[] {
  return MISS_CLASSES.filter(
    (name, index) => index < 3 || Object.values(caches).some(({ classes }) => classes[name] > 0),
  );
}

/** What the figures leave out. */
export function exclusionsOf({ trace }: Report): string[] {
  const exclusions: [number, string][] = [
    [trace.warmup, `${counted(trace.warmup, 'warm-up record')} not counted`],
    [trace.skipped, `${counted(trace.skipped, 'record')} skipped, as no cache holds that side`],
    [trace.passedOver, `${counted(trace.passedOver, 'line')} of other text passed over`],
  ];
  return exclusions.filter(([count]) => count > 0).map(([, text]) => text);
}
