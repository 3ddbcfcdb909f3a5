// A long trace through a pipe, against one a tenth as long over the same addresses.
import { spawn } from 'node:child_process';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { THREE_LEVELS } from './contenders.mjs';

const RECORDS_IN_BLOCK = 1_000_000;
const FOOTPRINT = 16 * 1024 * 1024;

/** Half fetches in a loop, and half data: a sweep, and scattered writes. */
function block() {
  const record = (index) =>
    index % 2 === 0
      ? `i ${(0x400000 + ((2 * index) % 4096)).toString(16)} 4`
      : index % 8 === 7
        ? `w ${(0x10000000 + ((index * 40_503 * 8) % FOOTPRINT)).toString(16)} 8`
        : `r ${(0x20000000 + 4 * (index - 1)).toString(16)} 8`;
  return Buffer.from(`${Array.from({ length: RECORDS_IN_BLOCK }, (_, index) => record(index)).join('\n')}\n`);
}

async function piped(bytes, times) {
  const started = performance.now();
  const args = ['--require', './bench/peak-memory.cjs', 'dist/cli.js', 'run', THREE_LEVELS, '-', '--json'];
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit', 'pipe'] });
  const feeding = pipeline(Readable.from(Array(times).fill(bytes)), child.stdin);
  const [report, kibibytes] = await Promise.all([text(child.stdout), text(child.stdio[3]), feeding]);
  const { records } = JSON.parse(report).trace;
  return { records, seconds: (performance.now() - started) / 1000, megabytes: (Number(kibibytes) * 1024) / 1e6 };
}

export async function streaming() {
  const bytes = block();
  const rounds = [];
  for (let round = 0; round < Number(process.env.ROUNDS ?? 3); round++)
    rounds.push([await piped(bytes, 20), await piped(bytes, 200)]);
  const [short, long] = [0, 1].map(
    (which) => rounds.map((pair) => pair[which]).sort((a, b) => a.seconds - b.seconds)[0],
  );
  const rowOf = ({ records, seconds, megabytes }) => ({
    'Records piped in': records.toLocaleString('en'),
    Time: `${seconds.toFixed(2)} s`,
    'Peak memory': `${megabytes.toFixed(0)} MB`,
  });
  const ratioOf = (field) => `${(long[field] / short[field]).toFixed(2)}×`;
  return [
    rowOf(short),
    rowOf(long),
    { 'Records piped in': 'Ratio', Time: ratioOf('seconds'), 'Peak memory': ratioOf('megabytes') },
  ];
}
