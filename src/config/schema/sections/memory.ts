import type * as z from 'zod/mini';
import { LIMITS } from '../../../base/limits';
import { choice, documented, energy, key, section, wholeNumber } from '../fields';
import { latency, powerOfTwo } from './common';
import { levelTiming } from './level-timing';

const size = (example: string, suggestions: (string | number)[]) => powerOfTwo(LIMITS.lineSize, example, suggestions);

const refresh = section(
  () => ({
    every: key(wholeNumber(1, LIMITS.latency), 'Cycles from one refresh to the next. The banks take turns.'),
    takes: key(latency(), 'Cycles for which a refresh holds its bank, once the row is closed.', '`bank`'),
  }),
  '{ every: 2000, takes: 200 }',
);

const dram = section(
  () => ({
    banks: key(
      documented(wholeNumber(1, LIMITS.banks), { suggestions: [4, 8, 16] }),
      'How many banks there are; a power of two.',
      '8',
    ),
    rowSize: key(
      size('8 KiB', ['2 KiB', '8 KiB']),
      'Bytes in a row of one bank. The row is the address over `rowSize` × `banks`.',
      '8 KiB',
    ),
    rows: key(wholeNumber(1, 2 ** 32), 'Rows in a bank. Higher address bits are ignored.', 'as many as addresses need'),
    interleave: key(
      size('64', [32, 64]),
      'Bytes that go to one bank before the next. 32 with 8 banks is address bits 7:5.',
      '`rowSize`',
    ),
    command: key(latency(), 'Cycles for which a command holds the command bus.', '4'),
    bank: key(latency(), 'Cycles for which a command holds its bank.', '100'),
    precharge: key(latency(), 'The same, for closing a row.', '`bank`'),
    activate: key(latency(), 'The same, for opening a row.', '`bank`'),
    access: key(latency(), 'The same, for a read or write, whose data then follows.', '`bank`'),
    data: key(latency(), 'Cycles for which a burst holds the data bus.', "50, or 1 with memory's `bus`"),
    burst: key(size('64', [32, 64]), 'Bytes in a burst.', "64, or the width of memory's `bus`"),
    scheduler: key(
      choice({
        'fr-fcfs': 'Of those that can start, row hits first and then the oldest',
        fcfs: 'Strictly in order of arrival',
      }),
      'Which waiting request starts next.',
      '`fr-fcfs`',
    ),
    page: key(
      choice({ open: 'It stays open until another is needed', closed: 'It is closed after each access' }),
      'What becomes of a row after an access.',
      '`open`',
    ),
    refresh: key(refresh, 'Periodic refresh, which goes before any request.', 'none'),
  }),
  '{ banks: 8, page: open }',
);

export const memory = section(
  () => ({
    latency: key(latency(), 'Cycles for each read, unless there is `dram`.', '100'),
    writeLatency: key(latency(), 'Cycles for each write, unless there is `dram`.', '`latency`'),
    samePage: key(
      section(
        () => ({
          latency: key(latency(), 'Cycles for such a request.', '60% of `latency`'),
          size: key(powerOfTwo(LIMITS.pageSize, '4 KiB', ['4 KiB']), 'Bytes in a page.', '4 KiB'),
        }),
        '{ latency: 45 }',
      ),
      'Makes a request quicker if it is to the same page as the last.',
      'none',
    ),
    dram: key(dram, 'Banks, rows and buses in place of the flat latency. `{}` takes every default.', 'none'),
    ...levelTiming('memory'),
    energy: key(energy(), 'Energy for each read.', '0'),
    writeEnergy: key(energy(), 'Energy for each write.', '`energy`'),
  }),
  '{ latency: 100 }',
);

export type MemoryInput = z.output<typeof memory>;
