// A damaged config loads and runs, or gives errors with their places. RUNS and SEED ask for more.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/base/encoding';
import { PRESETS } from '../../src/config/presets';
import { failureOf, readExpectation } from '../../src/report/expectation';
import { damaged } from '../support/damage.mjs';
import { load, problemsOf, reportOf } from '../support/run.mjs';
import { xmlConfig } from '../support/xml-config.mjs';

const YAML = `extends: ece411
cores: [a, b]
rules: { like: dinero, shadow: fifo }
caches:
  L1D: &first { size: 2 KiB, ways: 2, prefetch: { kind: stride }, lock: [0x0-0x40] }
  L1I: { <<: *first, lock: null }
tlbs:
  TLB: { entries: 4, page: 4k }
regions:
  A: 0x100-0x200
`;
const scraps = [
  '*first',
  '&x ',
  '*x',
  '<<: ',
  'null',
  '!!binary ',
  '? ',
  '- ',
  '|',
  '---\n',
  '.inf',
  '1e99',
  '<',
  '/>',
  '&amp;',
  '<![CDATA[',
  'constructor',
];

test.each([
  ['YAML', damaged(YAML, { scraps })],
  ['JSON', damaged(JSON.stringify({ caches: { L1: { size: '1k', ways: 2 } }, memory: { dram: {} } }), { scraps })],
  ['a preset', fc.oneof(...PRESETS.map(({ text }) => damaged(text.replace(/#.*/g, ''), { scraps })))],
  ['XML', damaged(xmlConfig(), { scraps })],
])('damaged %s', (_, texts) =>
  fc.assert(
    fc.asyncProperty(texts, async (bytes) => {
      const text = decodeText(bytes);
      const problems = await problemsOf(load(text));
      for (const { file, span, code } of problems) {
        const isAboutWholeFile = code === 'binary' || code === 'usage';
        expect([typeof file, isAboutWholeFile || (span.line > 0 && span.column > 0)]).toEqual(['string', true]);
      }
      if (problems.length === 0) expect((await reportOf(text, 'R 0\nW 40\n')).trace.records).toBe(2);
    }),
  ),
);

test('a damaged --set or --expect works, or is refused', async () => {
  const report = await reportOf(YAML, 'R 0\n');
  const texts = (clean) => damaged(clean, { isText: true, scraps }).map(String);
  await fc.assert(
    fc.asyncProperty(
      texts('caches.L1D.prefetch={kind: stream}'),
      texts('caches.L1D.instances[0].missRate<=1.5%'),
      async (assignment, condition) => {
        const problems = [
          ...(await problemsOf(load(YAML, { overrides: [assignment] }))),
          ...(await problemsOf((async () => failureOf(readExpectation(condition), report))())),
        ];
        for (const { message } of problems) expect(message).not.toMatch(/undefined|\[object/);
      },
    ),
  );
});
