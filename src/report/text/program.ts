import { counted } from '../../base/words';
import type { InstructionReport, ProgramReport, Report } from '../report';
import { TOP_LINES } from './source';
import { table } from './table';

const missesOf = ({ misses, fetchMisses }: InstructionReport) => misses + fetchMisses;

export const byMisses = ({ instructions }: ProgramReport): InstructionReport[] =>
  [...instructions].sort((a, b) => missesOf(b) - missesOf(a) || b.fetches - a.fetches);

export const describeEnd = ({ endedBy, a0 }: ProgramReport): string =>
  `${endedBy === 'ecall' ? 'at an ecall' : 'at the end of the text'}, with a0 = ${a0}`;

export function programTable({ program, trace }: Report): string {
  if (!program) return '';
  const hasNames = program.instructions.some((each) => each.function);
  const named = (name = '') => (hasNames ? [name] : []);
  const rows = byMisses(program)
    .slice(0, TOP_LINES)
    .map((each) => [
      each.address,
      ...named(each.function),
      each.text,
      each.fetches,
      each.fetchMisses,
      each.accesses || '',
      each.accesses ? each.misses : '',
    ]);
  const more = program.instructions.length - rows.length;
  return [
    `Program ran ${counted(trace.instructions, 'instruction')}${trace.warmup > 0 ? ' after the warm-up' : ''}, and stopped ${describeEnd(program)}\n`,
    table(
      ['Address', ...named('Function'), 'Instruction', 'Runs', 'Fetch misses', 'Accesses', 'Misses'],
      rows,
      hasNames ? 3 : 2,
    ),
    ...(more > 0 ? [`and ${counted(more, 'more instruction')} in --json`] : []),
  ].join('\n');
}
