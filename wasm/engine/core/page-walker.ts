import { Most } from '../../../src/base/most';
import { WalkCounter } from '../../../src/engine/codes/counters';
import { Note, Server } from '../../../src/engine/codes/results';
import { Operation } from '../../../src/trace/operation';
import { highOf, log2, lowOf } from '../base/address';
import { Block } from '../base/block';
import { Level, Result, servedBy } from '../base/level';
import * as tracer from '../host/tracer';
import { current } from './access';
import { clock } from './clock';

const ENTRY_BYTES = 8;
const BITS_PER_LEVEL = 9;
/** The table of leaves starts here. Each level above has the next 2^56 bytes. */
const FIRST_TABLE: u64 = 0xf000000000000000;
const TABLE_BITS: u64 = 56;

/** What all of a machine's page walks have in common. */
export class PageTables {
  readonly counters: Block<f64> = Block.of<f64>(WalkCounter.Count);
  /** Where each core's reads go. */
  readonly dataLevels: Block<Level> = Block.of<Level>(Most.Cores);
}

/** What is below the last TLB of one side. It reads an entry of each level of a page table, from the root down. */
export class PageWalker extends Level {
  constructor(
    private readonly tables: PageTables,
    private readonly page: i32,
    private readonly reads: i32,
  ) {
    super();
  }

  request(_kind: Operation, address: u64, _size: i32): Result {
    this.tables.counters[WalkCounter.Walks] += 1;
    this.tables.counters[WalkCounter.Reads] += this.reads as f64;
    current.notes |= Note.PageWalk;
    clock.beginWalk();
    if (current.isTraced) tracer.walk(highOf(address), lowOf(address));
    for (let height = this.reads - 1; height >= 0; height--) this.readEntry(height, address);
    if (current.isTraced) tracer.endAside();
    clock.endWalk();
    return servedBy(Server.Memory);
  }

  private readEntry(height: i32, address: u64): void {
    const spanBits = log2(this.page) + BITS_PER_LEVEL * height;
    const number = spanBits < 64 ? address >> (spanBits as u64) : 0;
    const offset = (number * ENTRY_BYTES) & ((1 << TABLE_BITS) - 1);
    current.address = FIRST_TABLE + ((height as u64) << TABLE_BITS) + offset;
    current.size = ENTRY_BYTES;
    this.tables.dataLevels[current.core].request(Operation.Read, current.address, ENTRY_BYTES);
  }
}
