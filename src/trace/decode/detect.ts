import type { Ambiguity, SampleAnalysis, TraceFormat } from '../format';
import { FORMATS } from '../formats';
import { native } from '../formats/native';
import { ramulatorCpu } from '../formats/ramulator-cpu';
import { BadLine, condensed, isBlankOrComment } from '../tokens';

export const SAMPLE_BYTES = 64 * 1024;
const SAMPLE_LINES = 1000;
const MOST_TITLE_LINES = 10;
/** A CSV header whose first column is called `#`. */
const NUMBERED_HEADER = /^#[,;].*addr/i;

export interface Detection {
  /** In its dialect. */
  format: TraceFormat;
  dialect?: string;
  /** Whether the user chose it. */
  isNamed: boolean;
  /** The share of sampled lines that fit the format; 1 if there were none. */
  fit: number;
  /** The last line of the title, or 0. */
  titleEnd: number;
  /** The native format, or one that it could be taken for, which fits about as well and may read some lines differently. */
  alternative?: TraceFormat;
  ambiguity?: Ambiguity & { text: string; line: number };
}

type Candidate = SampleAnalysis & { format: TraceFormat; fitting: number };

/** Chooses the format that the most lines at the start of a trace speak for, unless one is named. */
export function detectFormat(head: string, named?: TraceFormat): Detection {
  const sample = sampleOf(head);
  const lines = sample.map(({ text }) => text);
  const starts = lines.map(condensed);
  const [best, ...others] = (named ? [named] : FORMATS)
    .map((format): Candidate => {
      const analysis = format.analyseSample?.(lines);
      return {
        ...analysis,
        format,
        fitting: analysis?.fitting ?? starts.filter((line) => format.signature.test(line)).length,
      };
    })
    .sort((a, b) => b.fitting - a.fitting);
  if (best.fitting === 0 && !named)
    return { format: native, isNamed: false, fit: lines.length === 0 ? 1 : 0, titleEnd: 0 };

  const { dialect, headerIndex } = best;
  const format = (dialect === undefined ? undefined : best.format.inDialect?.(dialect)) ?? best.format;
  const titleLines = headerIndex ?? titleLinesOf(lines, format);
  const titleEnd = sample.slice(0, titleLines).findLast(({ text }) => !isLayout(text, format))?.line ?? 0;
  if (named) return { format, dialect, isNamed: true, fit: 1, titleEnd };

  // This one loses to din by half a line if it too would do.
  const ambiguity =
    others.find(({ format: other, fitting }) => other === ramulatorCpu && fitting === best.fitting - 0.5)?.ambiguity ??
    best.ambiguity;
  return {
    format,
    dialect,
    isNamed: false,
    fit: Math.min(1, best.fitting / (lines.length - titleLines)),
    titleEnd,
    alternative: alternativeFormatOf(best, others),
    ambiguity: ambiguity && { ...ambiguity, ...sample[ambiguity.index] },
  };
}

function sampleOf(head: string): { text: string; line: number }[] {
  const sample = [];
  const nextLine = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  for (let line = 1; nextLine.lastIndex < head.length && sample.length < SAMPLE_LINES; line++) {
    const text = nextLine.exec(head)?.[1] ?? '';
    if (!isBlankOrComment(text) || NUMBERED_HEADER.test(text)) sample.push({ text, line });
  }
  return sample;
}

function alternativeFormatOf(best: Candidate, others: Candidate[]): TraceFormat | undefined {
  if (best.format !== native)
    return others.find(({ format, fitting }) => format === native && fitting === best.fitting)?.format;
  return others[0].fitting >= best.fitting * 0.9 ? others[0].format : undefined;
}

function isLayout(text: string, format: TraceFormat): boolean {
  try {
    return format.readLine(text).type === 'layout';
  } catch {
    return false;
  }
}

/** Words, and not a damaged record. */
function isTitle(text: string, format: TraceFormat): boolean {
  try {
    format.readLine(text);
    return false;
  } catch (error) {
    const failsAtOnce = error instanceof BadLine && !/[a-z0-9]/i.test(text.slice(0, error.token.start));
    const words = text.match(/\p{L}{2,}/gu)?.filter((word) => !/^[a-f]+$/i.test(word)) ?? [];
    const isProse =
      words.length >= 2 || (!/\d/.test(text) && !/\s[a-f]{2,}(\s|$)/i.test(text) && text.trim().length > 2);
    const isHeading = /^\s*\p{Lu}\p{Ll}{2,} \d\d?:?\s*$/u.test(text) && failsAtOnce;
    const isSentence = words.length >= 2 && !/\d/.test(text) && text.trim().split(/\s+/).length > 2;
    return ((failsAtOnce && isProse) || isHeading || isSentence) && !/0x[0-9a-f]/i.test(text);
  }
}

function titleLinesOf(lines: string[], format: TraceFormat): number {
  return Math.max(
    0,
    lines.slice(0, MOST_TITLE_LINES + 1).findIndex((line) => !isTitle(line, format)),
  );
}

export function looksLikeTrace(text: string): boolean {
  const head = text.slice(0, 4096);
  return !head.split(/[\r\n]/).every(isBlankOrComment) && detectFormat(head).fit > 0.5;
}
