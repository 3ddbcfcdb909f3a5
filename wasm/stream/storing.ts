// Makes a batch fit to be stored as part of a trace, which has to name its own code and data.
import { BatchLayout, Operation } from '../../src/trace/operation';
import { BATCH, Origin, originsOf } from './batch';
import { Block, PAGE_BITS, pageOf } from './blocks';
import * as host from './host';
import { stackChangesOf, threadAt, threadCount } from './threads';

const PAGE_BYTES: u64 = 1 << PAGE_BITS;

let part = 0;

/** Gives each record of a slot the instruction that it is charged to. The open batch leaves those columns unused. */
export function writeInstructions(slot: i32, count: i32): void {
  for (let record = 0; record < count; record++) {
    const use = Origin.of(originsOf(slot), record).use;
    const action = use.action;
    if (use.charged == 0)
      use.charged = (host.chargedInstruction(use.tally.context, use.tally.segment.id, action.step) as u64) + 1;
    const instruction = use.charged - 1 == action.address ? 0 : use.charged - 1;
    store<i32>(4 * record, (instruction >> 32) as i32, BATCH + BatchLayout.InstructionHighs);
    store<i32>(4 * record, instruction as i32, BATCH + BatchLayout.InstructionLows);
  }
}

function declareBlock(record: i32, block: Block): void {
  host.onRegion(record, changetype<i32>(block.region), block.start as f64, block.size as f64);
}

/** Tells the host of each block that a slot's batch uses, and that its part has not declared yet. */
export function declareRegions(slot: i32, batchNumber: i32, count: i32, startsPart: bool): void {
  part += i32(startsPart);
  for (let index = 0; startsPart && index < threadCount; index++)
    if (threadAt(index).stack.region) declareBlock(0, threadAt(index).stack);
  const changes = stackChangesOf(slot);
  for (let nth = 0; nth < changes.length; nth++) {
    const change = changes.at(nth);
    host.onRegion(change.record, changetype<i32>(change.region), change.start as f64, change.size as f64);
  }
  for (let record = 0; record < count; record++) {
    const origin = Origin.of(originsOf(slot), record);
    const block = origin.block;
    if (origin.use.action.operation == Operation.Fetch || !block.region || block.isStack || block.declaredIn == part)
      continue;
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
