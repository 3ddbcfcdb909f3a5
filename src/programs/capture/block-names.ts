import type { Region } from '../../base/address';
import { RegionMap } from '../../base/region-map';
import { asRegionName, type Frame, type Frames, isSystemFile } from './symbols';

/** Gives a line of a source file, or nothing. */
export type TextOf = (frame: Frame) => string;

/** Blocks up to this size come one after another from the allocator, with a little room between. */
const SMALL_BLOCK = 256;
const LARGEST_GAP = 32;
const FARTHEST_AHEAD = 1024 * 1024;

const ASSIGNED = /(\w+)\s*(?:\[[^\]]*\]\s*)*=[^=]/;
/** As in `vector<int> rows(n)`, `rows.resize(n)` or `posix_memalign(&rows, …)`. */
const BUILT =
  /^(?:[\w:]+(?:<.*>)?[\s*&]+(?=\w+\s*[({])|.*memalign\W+(?:void\W+)?|(?=\w+(?:\[.*\])?(?:\.|->)\w+\())(\w+)/;

function variableIn(text: string): string | undefined {
  const statement = text.replace(/^\s*(?:(?:for|if|while)\s*\(.*?\)\s+(?=\w)|(?:static|const)\s+)+/, '').trim();
  const name = (/^[^(]*=/.test(statement) ? ASSIGNED.exec(statement) : BUILT.exec(statement))?.[1];
  return statement.startsWith('return') ? undefined : name;
}

/** `rows@matrix.c:12`: the variable, if its line shows one, and the place. */
export function siteName(calls: number[], frames: Frames, textOf: TextOf): string | undefined {
  const [site, caller] = calls.flatMap((call) => frames.get(call) ?? []).filter(({ file }) => !isSystemFile(file)) as (
    Frame | undefined
  )[];
  if (!site) return undefined;
  // In `A = new_matrix(n)`, the caller says more than the function's own line does.
  const isWrapper =
    caller && new RegExp(`=[^=;]*\\b${/\w*$/.exec(site.function)?.[0] ?? ''}\\s*[(<]`).test(textOf(caller));
  const named = isWrapper ? caller : site;
  return asRegionName(
    `${variableIn(textOf(named)) ?? 'heap'}@${named.file.slice(named.file.lastIndexOf('/') + 1)}:${named.line}`,
  );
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
