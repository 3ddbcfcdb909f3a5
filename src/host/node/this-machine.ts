import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { LIMITS } from '../../base/limits';
import { inputError } from '../../base/problem';
import { counted, formatBytes } from '../../base/words';
import { parseBytes } from '../../config/schema/fields';

const CPU_FOLDER = '/sys/devices/system/cpu';
const SUFFIXES: Record<string, string | undefined> = { Data: 'D', Instruction: 'I' };
/** By level. Linux does not report latencies. */
const USUAL_LATENCIES = [4, 10, 30, 60];

const read = (...parts: string[]) =>
  existsSync(path.join(...parts)) ? readFileSync(path.join(...parts), 'utf8').trim() : '';

/** How many a list such as `0-3,8` has. */
function countOf(list: string): number {
  const ranges = list.split(',').map((range) => range.split('-').map(Number));
  return ranges.reduce((count, range) => count + (range[range.length - 1] - range[0] + 1), 0);
}

export const canDescribeThisMachine = (root = CPU_FOLDER): boolean =>
  existsSync(path.join(root, 'cpu0/cache/index0/size'));

/** A config of the caches that Linux reports for the first processor. */
export function thisMachine(root = CPU_FOLDER): string {
  if (!canDescribeThisMachine(root))
    throw inputError(
      'this-machine',
      `This needs Linux, and the sizes of the caches in ${root}. Start from a preset instead`,
    );
  const folder = path.join(root, 'cpu0/cache');
  const threadsPerCore = countOf(read(root, 'cpu0/topology/thread_siblings_list'));
  const coresIn = (list: string) => Math.max(1, Math.round(countOf(list) / threadsPerCore));
  const cores = Math.min(LIMITS.cores, coresIn(read(root, 'online')));
  const caches = readdirSync(folder)
    .filter((name) => /^index\d+$/.test(name))
    .sort()
    .flatMap((index) => cacheLine(path.join(folder, index), cores, coresIn) ?? []);
  return [
    `# This machine's caches, as Linux reports them: ${counted(cores, 'core')}${threadsPerCore > 1 ? `, each of ${threadsPerCore} threads` : ''}`,
    '# Linux does not report latencies, policies, inclusion, prefetchers or TLBs.',
    `cores: ${cores}`,
    'caches:',
    ...caches,
    'memory: { latency: 200 } # assumed',
    '',
  ].join('\n');
}

function cacheLine(folder: string, cores: number, coresIn: (list: string) => number): string | undefined {
  const [level, line, givenWays] = ['level', 'coherency_line_size', 'ways_of_associativity'].map((name) =>
    Number(read(folder, name)),
  );
  const size = parseBytes(read(folder, 'size'));
  if (size === undefined || !level) return undefined;
  const lines = size / (line || 64);
  // Some virtual machines report no ways, or ways that do not divide the size.
  let ways = givenWays || 8;
  while (lines % ways !== 0 && ways > 1) ways--;
  const sharedBy = coresIn(read(folder, 'shared_cpu_list'));
  const keys = [
    `size: ${parseBytes(formatBytes(size)) === size ? formatBytes(size) : size}`,
    `ways: ${ways}`,
    `line: ${line || 64}`,
    ...(sharedBy > 1 ? [`shared: ${sharedBy >= cores ? 'true' : sharedBy}`] : []),
    `latency: ${USUAL_LATENCIES[Math.min(level, USUAL_LATENCIES.length) - 1]}`,
  ];
  const assumed = [...(ways === givenWays ? [] : ['ways']), ...(line ? [] : ['line']), 'latency'];
  return `  L${level}${SUFFIXES[read(folder, 'type')] ?? ''}: { ${keys.join(', ')} } # assumed: ${assumed.join(', ')}`;
}
