import type { Change } from './changes';
import type { Path } from './syntax/tree';

export interface Axis {
  path: Path;
  values: unknown[];
}

export const pointCount = (axes: Axis[]): number => axes.reduce((count, { values }) => count * values.length, 1);

/** Points count from 0, and the last axis changes fastest. */
export function changesAt(axes: Axis[], point: number): Change[] {
  return axes.map(({ path, values }, index) => ({
    path,
    value: values[Math.floor(point / pointCount(axes.slice(index + 1))) % values.length],
  }));
}
