import { expect, test } from 'vitest';
import { HitmapError, simulate } from '../src/library';
import { folderWith } from './support/command-line.mjs';

const TRACE = ['R 0', 'R 40', 'R 80', 'R 0', 'R 40'];

test('an object, a file and the command line give one report, under opt too', async () => {
  const config = { caches: { L1: { sets: 1, ways: 2 } } };
  const { hitmap, pathOf } = folderWith({ 'c.json': JSON.stringify({ ...config, trace: 't' }), t: TRACE.join('\n') });
  const set = ['caches.L1.replacement=opt'];
  const printed = JSON.parse(hitmap(`run c.json --json --set ${set[0]}`).stdout);
  expect(printed.trace.misses).toBe(4);
  expect(await simulate(config, TRACE, { set })).toEqual(printed);
  expect(await simulate(pathOf('c.json'), undefined, { set })).toEqual(printed);
});

test.each([
  [{ caches: { L1: { sise: 64 } } }, TRACE, /^\(config\):\d+:\d+: .*size/],
  ['nehalem', ['R 0', 'R 4', 'R zz'], /^\(trace\):3:3: /],
  ['nehalem', 'R 0\nR 4', /list of lines/],
  ['nehalem', undefined, /Give a trace/],
])('%j on %j is refused', async (config, trace, message) => {
  const error = await simulate(config, trace).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(HitmapError);
  expect(error.message).toMatch(message);
});

test.each(['caches.L1D.ways=2', { 'caches.L1D.ways': 2 }, [2]])('set: %j is refused', (set) =>
  expect(simulate('nehalem', TRACE, { set })).rejects.toThrow('is a list of strings'),
);

test('a signal stops a run that is under way', async () => {
  const controller = new AbortController();
  const run = simulate('desktop', ['text 0 2', '0x13', '0xffdff06f'], { signal: controller.signal });
  setTimeout(() => controller.abort(new Error('enough')));
  await expect(run).rejects.toThrow('enough');
});
