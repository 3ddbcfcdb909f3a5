import type { Region } from '../../base/address';
import { RegionMap } from '../../base/region-map';
import { mayAllocate, receiverIn } from '../debug/receivers';
import { clausesIn, codeOf } from '../debug/source-clauses';
import { blockName, type Frame, type Frames, isSystemFile } from './symbols';

/** Gives a line of a source file, or nothing. */
export type TextOf = (frame: Frame) => string;

/** Blocks up to this size come one after another from the allocator, with a little room between. */
const SMALL_BLOCK = 256;
const LARGEST_GAP = 32;
const FARTHEST_AHEAD = 1024 * 1024;

function variablesAt(frame: Frame, textOf: TextOf): string[] {
  const above = textOf({ ...frame, line: frame.line - 1 });
  const text = codeOf(above.endsWith('=') ? `${above} ${textOf(frame)}` : textOf(frame));
  const receivers = clausesIn(text)
    .filter(mayAllocate)
    .flatMap((clause) => receiverIn(clause, false) ?? []);
  // A function's head looks like a declaration.
  return receivers
    .filter(({ name, isAssigned }) => isAssigned || !frame.function.endsWith(name))
    .map(({ name }) => name);
}

function siteOf(calls: number[], frames: Frames, textOf: TextOf): (Frame & { call: number }) | undefined {
  const own = calls
    .flatMap((call) => (frames.get(call) ?? []).map((frame) => ({ ...frame, call })))
    .filter(({ file }) => !isSystemFile(file));
  const [site, caller] = [own.at(0), own.at(1)];
  // In `A = new_matrix(n)`, the caller says more than the function's own line does.
  const isWrapper =
    site &&
    caller &&
    textOf(caller).includes(/\w*$/.exec(site.function)?.[0] ?? '') &&
    variablesAt(caller, textOf).length > 0;
  return isWrapper && `${textOf({ ...caller, line: caller.line - 1 })}${textOf(caller)}`.includes('=') ? caller : site;
}

/** For each chain of calls, `rows@matrix.c:12`: the variable, if its line shows one, and the place. */
export function siteNames(chains: number[][], frames: Frames, textOf: TextOf): (string | undefined)[] {
  const sites = chains.map((calls) => siteOf(calls, frames, textOf));
  const callsByLine = new Map<string, Set<number>>();
  const callsOn = ({ file, line }: Frame) => callsByLine.get(`${line} ${file}`) ?? new Set<number>();
  for (const site of sites) if (site) callsByLine.set(`${site.line} ${site.file}`, callsOn(site).add(site.call));
  return sites.map((site) => {
    if (!site) return undefined;
    // Several allocations on a line are made in the order in which they are written.
    const [names, calls] = [variablesAt(site, textOf), [...callsOn(site)].sort((a, b) => a - b)];
    const name = names.length === calls.length ? names[calls.indexOf(site.call)] : names.join('/');
    return blockName(name, site);
  });
}

/** Declares heap blocks as regions, with far fewer declarations than a list has nodes. */
export class BlockRegions {
  private readonly declared = new RegionMap();
  private run = { name: '', start: 0, end: 0 };

  /** Nothing, if the block has its name already. */
  regionFor(name: string, start: number, size: number): Region | undefined {
    const { run, declared } = this;
    const goesOn = size <= SMALL_BLOCK && name === run.name && start >= run.end && start - run.end <= LARGEST_GAP;
    this.run = { name, start: goesOn ? run.start : start, end: start + size };
    const nameAt = (address: number) => declared.nameOf(Math.floor(address / 2 ** 32), address >>> 0);
    if (size === 0 || (size <= SMALL_BLOCK && nameAt(start) === name && nameAt(start + size - 1) === name))
      return undefined;
    // A run of blocks is likely to go on, so free space after it is named too. Any other block there takes its own name.
    const ahead = goesOn ? Math.min(FARTHEST_AHEAD, start - run.start) : 0;
    const isFree =
      ahead > 0 && nameAt(start + size + LARGEST_GAP) === undefined && nameAt(start + size + ahead) === undefined;
    const region = { name, start: BigInt(start), end: BigInt(start + size + (isFree ? ahead : 0)) };
    declared.add(region);
    return region;
  }
}
