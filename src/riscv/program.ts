import type { Span } from '../base/problem';

/** Addresses are unsigned. */
export interface Segment {
  name: string;
  start: number;
  size: number;
  /** Its first bytes. The rest are zero. */
  bytes: Uint8Array;
  isWritable: boolean;
}

export interface ProgramSymbol {
  name: string;
  start: number;
  size: number;
}

/** A program that is ready to run. */
export interface Program {
  entry: number;
  stackPointer: number;
  globalPointer?: number;
  returnAddress?: number;
  /** What may be fetched. It stops when it comes to the end. */
  text: { start: number; end: number };
  segments: Segment[];
  /** In the order of their addresses. */
  functions: ProgramSymbol[];
  /** Where these overlap, the later counts. */
  data: ProgramSymbol[];
  /** In a text image: where each word of the text is written. */
  spans?: Span[];
}

export const overlap = (a: { start: number; size: number }, b: { start: number; size: number }): boolean =>
  a.start < b.start + b.size && b.start < a.start + a.size;
