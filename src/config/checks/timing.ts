import type { Machine } from '../../engine/machine';
import { isAbove } from '../../engine/topology';
import { type Complain, pathTo } from './hierarchy';

/** A key that could have no effect where it stands. */
export function checkTiming(machine: Machine, complain: Complain): void {
  const { caches, memory, core } = machine;
  for (const spec of caches.filter((cache) => !caches.some((upper) => isAbove(upper, cache)))) {
    for (const key of (['bus', 'arbiter'] as const).filter((each) => spec[each])) {
      const message = `The ${key} is between a level and the caches above it, and ${spec.name} has none; put it on the level below`;
      complain('timing', [...pathTo(spec, machine), key], message);
    }
  }
  const clocked = [
    ...caches.map((spec) => ({ ...spec, path: pathTo(spec, machine) })),
    { ...memory, path: ['memory'] },
  ];
  const own = clocked.find(({ clock }) => clock !== null);
  if (own && core.clock === null)
    complain(
      'timing',
      [...own.path, 'clock'],
      'Times are given in the core\'s cycles, so it needs a clock too, as in "core: { clock: 3 GHz }"',
    );
}
