// The calls into wasm/stream/, whose own comments say what each does.
import type { WasmExports, WasmValue } from '../../base/wasm';
import type { Ending } from './codes';

export type Pointer = number;

export interface StreamExports
  extends
    WasmExports,
    Record<'BATCH' | 'INPUT' | 'LISTED', WasmValue>,
    Record<'isFull' | 'recordCount' | 'threadCount' | 'listedMisses' | 'listedMissTicks', WasmValue> {
  setCores(count: number): void;
  setCaches(count: number): void;
  leaveOutFetches(lineSize: number, sets: number): void;
  restrict(toFunction: boolean, toMarks: boolean): void;

  addSegment(id: number, steps: Pointer, count: number, ending: Ending, isInside: boolean, continues: boolean): void;
  addLocal(region: Pointer, offset: number, size: number): void;
  addRegion(structSize: number, fields: number): Pointer;
  addGlobal(region: Pointer, start: number, size: number): void;
  fieldIndexesOf(region: Pointer): Pointer;
  fieldCountsOf(region: Pointer): Pointer;
  newestStartOf(region: Pointer): number;
  newestSizeOf(region: Pointer): number;

  decode(from: Pointer, to: Pointer, mostRecords: number): Pointer;
  openBatch(slot: number): void;
  originsOf(slot: number): Pointer;
  countListed(slot: number, count: number, dataLine: number, fetchLine: number): void;
  addTicks(use: Pointer, ticks: number): void;
  writeInstructions(slot: number, count: number): void;
  declareRegions(slot: number, batchNumber: number, count: number, startsPart: boolean): void;
  instructionsOf(core: number): number;
  leftOutStraddlesOf(core: number): number;
  visitTallies(): void;
}
