// The editor's own worker, given a changed config on a trace that it has run before.
import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { importSource } from '../scripts/import-source.mjs';
import { race, runDinero, THREE_LEVELS } from './contenders.mjs';
import { MACHINES } from './machines.mjs';
import { tracesOf } from './traces.mjs';

/** `rerun` gives the seconds until the report, a screen of annotations, a heatmap and a hover are there. */
async function startRerunning(file) {
  const [{ loadConfig }, { fileConfigHost }] = await Promise.all(
    ['src/config/load.ts', 'src/host/node/config-host.ts'].map(importSource),
  );
  const worker = new Worker(path.resolve('dist/run-worker.js'));
  let count = 0;
  async function answerTo(message) {
    worker.postMessage(message);
    for (;;) {
      const [answer] = await once(worker, 'message');
      if (answer.type === 'failed' || answer.failure) throw new Error(JSON.stringify(answer));
      if (answer.type !== 'progress') return answer;
    }
  }
  async function rerun(changes = []) {
    const started = performance.now();
    const { config } = await loadConfig(THREE_LEVELS, fileConfigHost, {
      overrides: [...changes, `caches.L2.latency=${++count}`],
    });
    await answerTo({ type: 'run', run: count, config, trace: { name: file, path: file } });
    const lines = Array.from({ length: 100 }, (_, line) => 9_000_000 + line);
    await answerTo({ type: 'query', id: 1, name: 'lineViews', argument: { lines } });
    await answerTo({ type: 'query', id: 2, name: 'cacheView', argument: { cache: 1 } });
    await answerTo({ type: 'query', id: 3, name: 'explain', argument: { line: lines[0] } });
    return { seconds: (performance.now() - started) / 1000 };
  }
  await rerun();
  return { rerun, stop: () => worker.terminate() };
}

export async function rerunning() {
  const binary = process.env.DINERO;
  const rows = Object.keys(MACHINES).map((name) => ({ Config: name }));
  for (const [column, program] of Object.entries({ 'Matrix product': 'matrix', 'GNU sort': 'sort' })) {
    const { xdin } = await tracesOf(program);
    const { rerun, stop } = await startRerunning(xdin);
    for (const row of rows) {
      const { set, dinero } = MACHINES[row.Config];
      const { ours, theirs } = await race(
        { ours: () => rerun(set), theirs: () => binary && runDinero(binary, xdin, dinero) },
        3,
      );
      row[column] =
        `${ours.seconds.toFixed(2)} s${theirs ? `, ${(ours.seconds / theirs.seconds).toFixed(2)} of Dinero IV's` : ''}`;
    }
    await stop();
  }
  return rows;
}
