// Lackey traces of the data accesses of some everyday programs, and a quick way to run many configs on one.
import { execFileSync } from 'node:child_process';
import { createReadStream, createWriteStream, rmSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { loadConfig } from '../../src/config/load';
import { readSettingsOf } from '../../src/config/resolve';
import { SeededRandom } from '../../src/base/seeded-random';
import { fileTrace } from '../../src/host/node/trace-files';
import { Simulation } from '../../src/run/simulation';
import { TraceMemory } from '../../src/trace/store/trace-memory';
import { recordsOf } from '../../src/trace/source';
import { cached } from '../traces.mjs';

export const PROGRAMS = {
  gzip: ['-c'],
  bzip2: ['-c'],
  xz: ['-1', '-c'],
  sort: [],
  sha256sum: [],
  grep: ['-cE', '(ab|ce)[a-h]+ .*d$'],
  sed: ['-E', 's/([a-e]+) ([f-p]+)/\\2 \\1/g'],
  awk: ['{ for (i = 1; i <= NF; i++) seen[$i]++ } END { for (word in seen) print word, seen[word] }'],
  perl: ['-ne', '$seen{$_}++ for split; END { print "$_ $seen{$_}\\n" for sort keys %seen }'],
};

/** About 60 KB of lines of made-up words, of which a few are common. */
function text() {
  const random = new SeededRandom(1);
  const word = () =>
    Array.from({ length: 2 + random.below(8) }, () =>
      String.fromCharCode(97 + random.below(1 + random.below(26))),
    ).join('');
  const words = Array.from({ length: 3000 }, word);
  const line = () => Array.from({ length: 9 }, () => words[random.below(1 + random.below(words.length))]).join(' ');
  return `${Array.from({ length: 1000 }, line).join('\n')}\n`;
}

async function* dataRecords(chunks) {
  let unfinished = '';
  for await (const chunk of chunks) {
    const lines = (unfinished + chunk).split('\n');
    unfinished = lines.pop();
    yield lines.flatMap((line) => (/^ [LSM] /.test(line) ? `${line}\n` : [])).join('');
  }
}

export async function traceOf(program) {
  const input = await cached('words.txt', (draft) => writeFileSync(draft, text()));
  return cached(`${program}-data.lackey`, async (draft) => {
    const options = ['--tool=lackey', '--trace-mem=yes', `--log-file=${draft}.whole`];
    const env = { PATH: process.env.PATH, LC_ALL: 'C', PERL_HASH_SEED: '1' };
    execFileSync('valgrind', [...options, program, ...PROGRAMS[program], input], { env, stdio: 'ignore' });
    await pipeline(createReadStream(`${draft}.whole`, 'latin1'), dataRecords, createWriteStream(draft));
    rmSync(`${draft}.whole`);
  });
}

/** Decodes a trace once. Returns a function that gives the report of one data cache on it. */
export function runnerOn(source) {
  let records;
  return async (L1D, ...observers) => {
    const host = { readText: () => Promise.resolve(JSON.stringify({ caches: { L1D } })) };
    const { config } = await loadConfig('study', host);
    const settings = readSettingsOf(config);
    const bytes = typeof source === 'string' ? fileTrace(source, source) : source;
    records ??= await new TraceMemory(() => Promise.resolve()).keepWhole({ records: () => recordsOf(bytes) }, settings);
    const simulation = new Simulation(config);
    simulation.observe(...observers);
    return simulation.finish(await records(settings, { onBatch: (batch) => simulation.consume(batch) }));
  };
}
