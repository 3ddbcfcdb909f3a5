import { createContext } from 'preact';

export interface Cursor {
  /** The line of the trace that the editor's cursor is on. */
  line: number;
  /** Where its record is on the time axis, and in the selected cache. */
  place?: { record: number; set: number };
  moveTo: (line: number) => void;
}

export const CursorContext = createContext<Cursor>({ line: 0, moveTo: () => undefined });
