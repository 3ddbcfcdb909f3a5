// The editor's own worker, given a changed config on a trace that it has run before.
import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { importSource } from '../scripts/import-source.mjs';
import { THREE_LEVELS } from './contenders.mjs';

/** Returns a function that reruns, and gives the seconds until the report, a screen of annotations and a heatmap are there. */
export async function startRerunning(file) {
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
  async function rerun() {
    const started = performance.now();
    const { config } = await loadConfig(THREE_LEVELS, fileConfigHost, { overrides: [`caches.L2.latency=${++count}`] });
    await answerTo({ type: 'run', run: count, config, trace: { name: file, path: file } });
    const lines = Array.from({ length: 100 }, (_, line) => 9_000_000 + line);
    await answerTo({ type: 'query', id: 1, name: 'lineViews', argument: { lines } });
    await answerTo({ type: 'query', id: 2, name: 'cacheView', argument: { cache: 1 } });
    const seconds = (performance.now() - started) / 1000;
    await answerTo({ type: 'query', id: 3, name: 'explain', argument: { line: lines[0] } });
    return { seconds, secondsToHover: (performance.now() - started) / 1000 };
  }
  await rerun();
  return { rerun, stop: () => worker.terminate() };
}
