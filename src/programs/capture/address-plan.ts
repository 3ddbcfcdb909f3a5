import { NO_REGION, RegionMap } from '../../base/region-map';

export const PAGE = 4096;

const HEAP = 0x1_0000_0000;
const HEAP_BYTES = 0x3f_0000_0000;
const MAPPED = 0x40_0000_0000;
const LIBRARIES = 0x7f00_0000_0000;
const STACKS = 0x7fff_0000_0000;
const ARGUMENT_BYTES = 2 * 1024 * 1024;
/** glibc maps a block this large on its own, and keeps smaller ones for a thread in an aligned arena. */
const LEAST_MAPPED_BLOCK = 128 * 1024 - 32;
const ARENA = 64 * 1024 * 1024;

const floorTo = (value: number, unit: number) => value - (value % unit);

/**
 * Linux puts each part of a program at a random place. This moves every part to a fixed one, by whole pages, so that
 * two runs give one trace. The program's own image is at the addresses that it was linked for.
 */
export class AddressPlan {
  private readonly parts = new RegionMap();
  /** By part. */
  private readonly shifts: number[] = [];
  private otherShift = 0;
  private nextMapped = MAPPED;
  private nextStackTop = STACKS;

  place(high: number, low: number): number {
    const part = this.parts.regionOf(high, low);
    // An address that is no user's, as just before a crash, loses its top.
    return Math.abs((high & 0xffff) * 2 ** 32 + low + (part === NO_REGION ? this.otherShift : this.shifts[part]));
  }

  addImage(bias: number, length: number): void {
    this.add(bias, length, 0);
  }

  addHeap(start: number): void {
    this.add(floorTo(start, PAGE), HEAP_BYTES, HEAP);
  }

  /** Takes any address in the C library. Whatever has no part of its own keeps its distance from that. */
  addLibraries(address: number): void {
    this.otherShift = LIBRARIES - floorTo(address, PAGE);
  }

  /** Returns its start and end. A stack that an ended thread has left keeps its place. */
  addStack(top: number, length: number): [number, number] {
    if (!this.isOnePart(top - length, length)) {
      this.add(top - length, length, this.nextStackTop - length);
      this.nextStackTop -= length + PAGE;
    }
    const start = this.placeOf(top - length);
    return [start, start + length];
  }

  /** Returns its start. */
  addBlock(start: number, size: number): number {
    if (!this.isOnePart(start, Math.max(1, size))) {
      const isInArena = size < LEAST_MAPPED_BLOCK || start % PAGE > 256;
      const unit = isInArena ? ARENA : PAGE;
      const [from, length] = [floorTo(start, unit), Math.ceil(((start % unit) + size) / unit) * unit];
      this.addMapping(from, length);
    }
    return this.placeOf(start);
  }

  addMapping(start: number, length: number): void {
    this.add(start, length, this.nextMapped);
    this.nextMapped += length;
  }

  addArguments(start: number): void {
    this.add(start, ARGUMENT_BYTES, STACKS + PAGE);
  }

  private placeOf(address: number): number {
    return this.place(Math.floor(address / 2 ** 32), address >>> 0);
  }

  private isOnePart(start: number, length: number): boolean {
    const [first, last] = [start, start + length - 1].map((address) =>
      this.parts.regionOf(Math.floor(address / 2 ** 32), address >>> 0),
    );
    return first !== NO_REGION && first === last;
  }

  private add(start: number, length: number, to: number): void {
    this.parts.add({ name: String(this.shifts.length), start: BigInt(start), end: BigInt(start + length) });
    this.shifts.push(to - start);
  }
}
