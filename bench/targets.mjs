import { writeFileSync } from 'node:fs';
import { race, runDinero, runHitmap, THREE_LEVELS, timed } from './contenders.mjs';
import { startRerunning } from './rerunning.mjs';
import { tracesOf } from './traces.mjs';

const TEN_RECORDS = '.cache/bench/ten.trace';
const inSeconds = (seconds) => `${seconds.toFixed(2)} s`;
const inMilliseconds = (seconds) => `${Math.round(1000 * seconds)} ms`;

function rowOf(work, ours, dinero, target) {
  const ratio = dinero && dinero.seconds / ours.seconds;
  return {
    Work: work,
    Hitmap: inSeconds(ours.seconds),
    Beside: dinero ? `Dinero IV, ${inSeconds(dinero.seconds)}` : 'Set DINERO',
    Result: ratio && `${ratio.toFixed(2)}× as fast`,
    Target: target && `${target}×`,
    Met: ratio && target && (ratio >= target ? 'yes' : 'no'),
  };
}

async function startingRow() {
  writeFileSync(TEN_RECORDS, Array.from({ length: 10 }, (_, record) => `R 0x${record}0 4\n`).join(''));
  const { bare, hitmap } = await race(
    {
      bare: () => timed(process.execPath, ['-e', '0']),
      hitmap: () => timed(process.execPath, ['dist/cli.js', 'run', THREE_LEVELS, TEN_RECORDS]),
    },
    31,
  );
  const more = hitmap.seconds - bare.seconds;
  return {
    Work: '`hitmap run` on 10 records',
    Hitmap: inMilliseconds(hitmap.seconds),
    Beside: `\`node -e 0\`, ${inMilliseconds(bare.seconds)}`,
    Result: `${inMilliseconds(more)} more`,
    Target: '60 ms',
    Met: more <= 0.06 ? 'yes' : 'no',
  };
}

export async function targets() {
  const binary = process.env.DINERO;
  const [matrix, chase] = [(await tracesOf('matrix')).xdin, (await tracesOf('chase')).xdin];
  const editor = await startRerunning(matrix);
  const fastest = await race({
    matrix: () => runHitmap(THREE_LEVELS, matrix),
    theirMatrix: () => binary && runDinero(binary, matrix),
    rerun: editor.rerun,
    chase: () => runHitmap(THREE_LEVELS, chase),
    theirChase: () => binary && runDinero(binary, chase),
  });
  await editor.stop();
  return [
    rowOf('Matrix trace, three levels', fastest.matrix, fastest.theirMatrix, 3),
    rowOf('Pointer chase, three levels', fastest.chase, fastest.theirChase, 2),
    rowOf("The editor's rerun, with annotations and heatmaps", fastest.rerun, fastest.theirMatrix, 4),
    rowOf('The same, until a hover can be answered', { seconds: fastest.rerun.secondsToHover }, fastest.theirMatrix),
    await startingRow(),
  ];
}
