import type { TraceFormat } from './format';
import { FORMATS } from './formats';
import { native } from './formats/native';
import { isBlankOrComment } from './tokens';

export const SAMPLE_BYTES = 64 * 1024;
const SAMPLE_LINES = 1000;
/** No signature needs more, and a longer line could make one slow. */
const SIGNATURE_LENGTH = 200;

export interface Detection {
  format: TraceFormat;
  /** The share of sampled lines that fit the format; 1 if there were none. */
  fit: number;
  /** Another format that fits about as well, and may read some lines differently. */
  rival?: TraceFormat;
}

/** Chooses the format that the most lines at the start of a trace speak for. */
export function detectFormat(head: string): Detection {
  const lines = head
    .split(/\r\n?|\n/)
    .filter((line) => !isBlankOrComment(line))
    .slice(0, SAMPLE_LINES)
    .map((line) => line.trim().slice(0, SIGNATURE_LENGTH));
  const [best, second] = FORMATS.map((format) => ({
    format,
    fitting: lines.filter((line) => format.signature.test(line)).length,
  })).sort((a, b) => b.fitting - a.fitting);

  if (best.fitting === 0) return { format: native, fit: lines.length === 0 ? 1 : 0 };
  const isClose = best.format === native ? second.fitting >= best.fitting * 0.9 : second.fitting === best.fitting;
  return { format: best.format, fit: best.fitting / lines.length, rival: isClose ? second.format : undefined };
}

export function looksLikeTrace(text: string): boolean {
  const head = text.slice(0, 4096);
  return !head.split(/[\r\n]/).every(isBlankOrComment) && detectFormat(head).fit > 0.5;
}
