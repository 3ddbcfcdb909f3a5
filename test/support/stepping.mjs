import { highHalf, lowHalf } from '../../src/base/address';
import { Simulation } from '../../src/run/simulation';
import { RecordBatch } from '../../src/trace/records';
import { OPERATIONS } from './decode.mjs';
import { prepare } from './run.mjs';

const batch = new RecordBatch();

/** A simulation that takes one record at a time, so that a test can look inside it between records. Only opt needs the `trace`. */
export async function startStepping(input, trace = []) {
  const { config, nextUseTables } = await prepare(input, trace);
  const simulation = new Simulation(config, nextUseTables, true);
  function step({ core = 0, operation, address = 0n, size = 0 }) {
    batch.count = 1;
    [batch.cores[0], batch.operations[0], batch.sizes[0]] = [core, OPERATIONS.indexOf(operation), size];
    [batch.highs[0], batch.lows[0]] = [highHalf(address), lowHalf(address)];
    simulation.consume(batch);
  }
  return {
    simulator: simulation.simulator,
    hierarchy: simulation.simulator.hierarchy,
    step,
    finish: () => simulation.finish({ format: 'native', passedOver: 0, warnings: [] }),
  };
}

export const slotsOf = ({ spec }) => Array.from({ length: spec.sets * spec.ways + spec.victim }, (_, slot) => slot);

/** The addresses of a cache's lines, all below 2 GiB, and whether each is dirty. */
export function linesOf(cache) {
  const valid = slotsOf(cache).filter((slot) => cache.lineIn(slot) !== 0);
  return new Map(valid.map((slot) => [cache.lines.lowOf(cache.lineIn(slot)), cache.isDirty(slot)]));
}

export const covers = (cache, core) => core >= cache.firstCore && core < cache.firstCore + cache.spec.sharedBy;

export function isUnder(lower, upper) {
  const sides = [lower.spec.holds, upper.spec.holds];
  return (
    lower.spec.level > upper.spec.level &&
    covers(lower, upper.firstCore) &&
    (sides[0] === sides[1] || sides.includes('both'))
  );
}
