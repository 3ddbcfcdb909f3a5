// A program may have a million blocks. Unlike a `RegionMap`, this knows them all in advance, and so sorts them only once.
import { lastTrue } from '../../../base/search';
import { Operation } from '../../../trace/records';
import type { Block, Sample } from './sample';

const NO_BLOCK = -1;

/** The address space, cut wherever any block starts or ends. */
class Stretches {
  /** The index of each stretch's block, as of the last `declare`. */
  readonly owners: Int32Array;
  private readonly starts: Float64Array;

  constructor(private readonly blocks: Block[]) {
    const starts = new Float64Array(2 * blocks.length + 2).fill(Infinity, -1);
    blocks.forEach(({ start, length }, index) => {
      starts[2 * index + 1] = start;
      starts[2 * index + 2] = start + length;
    });
    this.starts = starts.sort();
    this.owners = new Int32Array(starts.length).fill(NO_BLOCK);
  }

  /** A block that is declared again stays one block. */
  declare(index: number): void {
    const { start, length, name } = this.blocks[index];
    const first = this.find(start, 0);
    const old = this.owners[first] === NO_BLOCK ? undefined : this.blocks[this.owners[first]];
    const isSame = old?.start === start && old.length === length && old.name === name;
    this.owners.fill(isSame ? this.owners[first] : index, first, this.find(start + length, first));
  }

  find(address: number, guess: number): number {
    const { starts } = this;
    if (starts[guess] <= address && address < starts[guess + 1]) return guess;
    return this.search(address);
  }

  private search(address: number): number {
    return lastTrue(this.starts.length, (index) => this.starts[index] <= address);
  }
}

/** Gives the block that a read or write was in at its time. */
export function blockFinder(sample: Sample): (record: number) => Block | undefined {
  const { count, blocks, operations, sites, instructions } = sample;
  const stretches = new Stretches(blocks);
  const owners = new Int32Array(count).fill(NO_BLOCK);
  // An instruction mostly stays in one block.
  const guesses = new Int32Array(instructions.end);
  for (let record = 0, next = 0; record < count; record++) {
    while (next < blocks.length && blocks[next].from <= record) stretches.declare(next++);
    if (operations[record] === Operation.Fetch) continue;
    const site = sites[record];
    guesses[site] = stretches.find(sample.addressOf(record), guesses[site]);
    owners[record] = stretches.owners[guesses[site]];
  }
  return (record) => (owners[record] === NO_BLOCK ? undefined : blocks[owners[record]]);
}
