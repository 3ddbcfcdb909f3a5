import { counted, countedCycles, formatCount, formatCycles, printable } from '../base/words';
import type { AddressSplit, Explanation, Sentence } from './explanation';

export function describeSplit({ tag, set, offset, block, bits }: AddressSplit): string {
  const widths = bits ? `${bits.tag} + ${bits.set} + ${bits.offset} bits` : 'the set is a remainder';
  return `tag ${tag} · set ${set} · offset ${offset} (block ${block}; ${widths})`;
}

export function sentenceText(sentence: Sentence): string {
  return sentence.map((part) => (typeof part === 'string' ? part : `line ${formatCount(part.line)}`)).join('');
}

export function explanationText({
  line,
  record,
  verdict,
  cycles,
  cause,
  splits,
  steps,
  omittedSteps,
}: Explanation): string {
  const width = Math.max(5, ...steps.map((step) => formatCycles(step.cycles).length + 1));
  const lines = [
    `Line ${formatCount(line)}: ${record}`,
    `  ${verdict} · ${countedCycles(cycles)}`,
    `  ${sentenceText(cause)}`,
    ...splits.map((split) => `  ${split.cache}: ${describeSplit(split)}`),
    ...steps.map(
      (step) =>
        `  ${(step.cycles > 0 ? `+${formatCycles(step.cycles)}` : '').padStart(width)}  ${'  '.repeat(step.depth)}${step.text}`,
    ),
    ...(omittedSteps > 0 ? [`  and ${counted(omittedSteps, 'more step')}`] : []),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
