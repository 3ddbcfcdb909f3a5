import { mkdirSync, writeFileSync } from 'node:fs';
import { race, THREE_LEVELS, timed } from './contenders.mjs';
import { TRACE_FOLDER } from './traces.mjs';

const TEN_RECORDS = `${TRACE_FOLDER}/ten.trace`;
const inMilliseconds = ({ seconds }) => `${Math.round(1000 * seconds)} ms`;

export async function startingUp() {
  mkdirSync(TRACE_FOLDER, { recursive: true });
  writeFileSync(TEN_RECORDS, Array.from({ length: 10 }, (_, record) => `R 0x${record}0 4\n`).join(''));
  const { bare, hitmap } = await race(
    {
      bare: () => timed(process.execPath, ['-e', '0']),
      hitmap: () => timed(process.execPath, ['dist/cli.js', 'run', THREE_LEVELS, TEN_RECORDS]),
    },
    31,
  );
  return [{ '`hitmap run` on 10 records': inMilliseconds(hitmap), '`node -e 0`': inMilliseconds(bare) }];
}
