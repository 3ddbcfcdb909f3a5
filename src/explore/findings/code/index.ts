// Findings about a recorded program's code. They share samples of its records, so they are one job.
import type { Config } from '../../../config/resolve';
import { pathOf } from '../../../engine/machine';
import { coherenceLineSize } from '../../../engine/topology';
import { grouped } from '../../../report/baseline-pairing';
import type { Finding } from '../../../report/findings';
import type { Report, SourceLineReport } from '../../../report/report';
import type { RecordSource } from '../../../trace/source';
import { crowdingFindings } from './crowded-arrays';
import { columnWalkOf } from './nests';
import { DiagnosedProgram } from './program';
import { readSamples } from './read-sample';
import { sharingFindings } from './sharing';
import { strideFindings } from './strides';
import { sparseFindings, structFindings } from './structs';
import { suspectsOf } from './suspects';
import { areInOneLoop, type Walk, walksOf } from './walks';

/** `report` is that of the whole run, of which `records` may have only parts. */
export async function findInCode(
  { config, report }: { config: Config; report: Report },
  records: RecordSource,
): Promise<Finding[]> {
  const { machine } = config;
  const first = pathOf(machine.caches, 'data').at(0);
  if (first === undefined) return [];
  const findings: Finding[] = [];
  for (const { sample, lines } of await readSamples(config, records, suspectsOf(report))) {
    const program = new DiagnosedProgram(config, machine.caches[first], report, lines, sample);
    const found = [
      ...(await sharingFindings(program, coherenceLineSize(machine))),
      ...(await structFindings(program)),
      ...(await loopFindings(program)),
    ];
    // Two samples may show one fault of an array.
    findings.push(...found.filter(({ text }) => findings.every((other) => other.text !== text)));
  }
  return findings;
}

async function loopFindings(program: DiagnosedProgram): Promise<Finding[]> {
  const { sample, suspects } = program;
  const findings: Finding[] = [];
  const explained: Walk[] = [];
  const unexplained: SourceLineReport[] = [];
  for (const line of suspects) {
    const walks = walksOf(sample, line).map((walk) => ({ ...walk, columns: columnWalkOf(sample, walk) }));
    if (walks.some((walk) => explained.some((other) => areInOneLoop(walk, other)))) continue;
    // Where the loops cannot be reordered, the stride may be that of a struct, which no one would pad.
    const isByColumns = walks.some(({ columns }) => columns);
    const sparse = isByColumns ? [] : await sparseFindings(program, line, walks);
    const found = sparse.length > 0 ? sparse : await strideFindings(program, line, walks);
    findings.push(...found);
    if (found.length > 0) explained.push(...walks);
    else unexplained.push(line);
  }
  for (const lines of grouped(unexplained, (line) => line.function).values())
    findings.push(...(await crowdingFindings(program, lines)));
  return findings;
}
