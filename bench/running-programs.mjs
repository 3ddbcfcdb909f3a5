// A RISC-V program, executed and replayed under each timing model.
import { mkdirSync, writeFileSync } from 'node:fs';
import { add, addi, bne, DATA, image, lui, lw, mul, sw } from '../test/support/riscv.mjs';
import { race, runHitmap, THREE_LEVELS } from './contenders.mjs';

const N = 192;
const ROW = 4 * N;
const MATRIX = 0x30000;

/** A product of two matrices of words, in i, j, k order. */
function product() {
  const [row, column, result, a, b, sum, x, y, i, j, k] = [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
  const counting = (counter, body) => [
    addi(counter, 0, N),
    ...body,
    addi(counter, counter, -1),
    bne(counter, 0, -4 * (body.length + 1)),
  ];
  const matrix = (register, nth) => lui(register, (DATA + nth * MATRIX) >>> 12);
  const inner = counting(k, [lw(x, a), lw(y, b), mul(x, x, y), add(sum, sum, x), addi(a, a, 4), addi(b, b, ROW)]);
  const middle = counting(j, [
    addi(a, row, 0),
    addi(b, column, 0),
    addi(sum, 0, 0),
    ...inner,
    sw(sum, result),
    addi(result, result, 4),
    addi(column, column, 4),
  ]);
  const text = [matrix(row, 0), matrix(result, 2), ...counting(i, [matrix(column, 1), ...middle, addi(row, row, ROW)])];
  return [...image(text, []), `bss ${DATA} ${3 * MATRIX}`].join('\n');
}

export async function runningPrograms() {
  const file = '.cache/bench/product.mempath';
  mkdirSync('.cache/bench', { recursive: true });
  writeFileSync(file, product());
  const contenders = ['blocking', 'in-order', 'out-of-order'].map((model) => [
    model,
    () => runHitmap(THREE_LEVELS, file, '--set', `core.model=${model}`),
  ]);
  return Object.entries(await race(Object.fromEntries(contenders), 3)).map(([model, { seconds, report }]) => ({
    Model: model,
    Instructions: `${(report.trace.instructions / 1e6).toFixed(1)} M`,
    Time: `${seconds.toFixed(2)} s`,
    'A second': `${(report.trace.instructions / 1e6 / seconds).toFixed(1)} M`,
  }));
}
