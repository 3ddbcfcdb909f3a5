import { readFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { decodeText } from '../base/encoding';
import { inputError } from '../base/problem';
import { counted, formatCount } from '../base/words';
import { fileError } from '../host/node/file-errors';
import type { SweepPoint } from '../report/sweep';
import { writePoints } from './sweep-command';

/** As much as merging and its tables read. */
function shardSchema() {
  const lookUps = z.record(
    z.string(),
    z.object({ misses: z.number(), cost: z.object({ total: z.number() }), instances: z.array(z.unknown()) }),
  );
  const trace = z.object({ records: z.number(), warmup: z.number() });
  const report = z.object({ trace, caches: lookUps, tlbs: lookUps, timing: z.object({ cycles: z.number() }) });
  const point = z.object({ number: z.int(), of: z.int(), sweep: z.string() });
  return z.array(z.object({ values: z.record(z.string(), z.unknown()), report: z.nullable(report), point }));
}

function readShard(file: string): SweepPoint[] {
  let content: unknown;
  try {
    content = JSON.parse(decodeText(readFileSync(file === '-' ? 0 : file)));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw fileError(error, file);
    throw inputError('merge', 'This is not whole JSON. Did its shard fail, or run without --json?', { file });
  }
  if (!shardSchema().safeParse(content).success)
    throw inputError('merge', 'This is not the output of "hitmap sweep --json"', { file });
  return content as SweepPoint[];
}

const lengthOf = ({ report }: SweepPoint) => report && report.trace.records + report.trace.warmup;

export function mergeCommand(files: string[], { csv, table }: { csv?: boolean; table?: boolean }): void {
  const all = files.flatMap((file) => readShard(file).map((point) => ({ file, point })));
  const first = all.find(({ point }) => point.report) ?? all.at(0);
  if (!first) throw inputError('merge', 'These shards have no points');
  const byNumber = new Map<number, SweepPoint>();
  for (const { file, point } of all) {
    if (point.point.sweep !== first.point.point.sweep)
      throw inputError('merge', `This is a shard of another sweep than ${first.file}`, { file });
    if (point.report && lengthOf(point) !== lengthOf(first.point))
      throw inputError('merge', `This shard ran another trace than ${first.file}`, { file });
    byNumber.set(point.point.number, point);
  }
  const { of: total } = first.point.point;
  if (byNumber.size < total) {
    let missing = 1;
    while (byNumber.has(missing)) missing++;
    const message = `The shards lack ${counted(total - byNumber.size, 'point')} of ${formatCount(total)}; the first is of shard ${missing}`;
    throw inputError('merge', message);
  }
  writePoints(
    [...byNumber.values()].sort((a, b) => a.point.number - b.point.number),
    { json: !csv && !table, csv },
  );
}
