// Makes a batch fit to be stored as part of a trace, which has to name its own code and data.
import { BatchLayout } from '../../src/trace/operation';
import { BATCH, BLOCKS, isFetch, USES } from './batch';
import { batchNumber, Block, PAGE_BITS, pageOf } from './blocks';
import * as host from './host';
import { Use } from './segments';
import { stackChanges, threadAt, threadCount } from './threads';

const PAGE_BYTES: u64 = 1 << PAGE_BITS;

let part = 0;

/** Gives each record the instruction that it is charged to. */
export function writeInstructions(count: i32): void {
  for (let record = 0; record < count; record++) {
    const action = load<Use>(4 * record, USES).action;
    const tally = action.tally;
    if (action.charged == 0)
      action.charged = (host.chargedInstruction(tally.context, tally.segment.id, action.step) as u64) + 1;
    const instruction = isFetch(record) && action.charged - 1 == action.address ? 0 : action.charged - 1;
    store<i32>(4 * record, (instruction >> 32) as i32, BATCH + BatchLayout.InstructionHighs);
    store<i32>(4 * record, instruction as i32, BATCH + BatchLayout.InstructionLows);
  }
}

function declareBlock(record: i32, block: Block): void {
  host.onRegion(record, changetype<i32>(block.region), block.start as f64, block.size as f64);
}

/** Tells the host of each block that the batch uses, and that its part has not declared yet. */
export function declareRegions(count: i32, startsPart: bool): void {
  if (startsPart) {
    part++;
    for (let index = 0; index < threadCount; index++) {
      const thread = threadAt(index);
      if (thread.stack.region) declareBlock(0, thread.stack);
      for (let nth = 0; nth < thread.locals.length; nth++)
        if (thread.locals.at(nth).block.madeIn < batchNumber) declareBlock(0, thread.locals.at(nth).block);
    }
  }
  for (let nth = 0; nth < stackChanges.length; nth++) {
    const change = stackChanges.at(nth);
    host.onRegion(change.record, changetype<i32>(change.region), change.start as f64, change.size as f64);
  }
  for (let record = 0; record < count; record++) {
    const block = load<Block>(4 * record, BLOCKS);
    if (isFetch(record) || !block.region || block.isOnStack || block.declaredIn == part) continue;
    block.declaredIn = part;
    // Each directive in the middle of a batch cuts a slice, so a block that was there before goes first.
    const from = block.madeIn < batchNumber ? 0 : record;
    if (!declarePage(from, block)) declareBlock(from, block);
  }
}

/** A page of small blocks from one site is declared once, unless their structs need each block's start. */
function declarePage(record: i32, block: Block): bool {
  const page = pageOf(block.start);
  const start = block.start & ~(PAGE_BYTES - 1);
  const isSmall = block.size <= PAGE_BYTES / 16 && block.start + block.size <= start + PAGE_BYTES;
  if (!page || page.isMixed || !isSmall || block.structSize != 0) return false;
  if (page.declaredIn != part) host.onRegion(record, changetype<i32>(block.region), start as f64, PAGE_BYTES as f64);
  page.declaredIn = part;
  return true;
}
