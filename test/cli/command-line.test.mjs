import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/command-line.mjs';
import { ACCESS_LIST, xmlConfig } from '../support/xml-config.mjs';

const FILES = {
  'a.hitmap.yaml': 'trace: a.trace\ncaches:\n  L1: { size: 128, line: 64 }\n',
  'a.trace': 'R 0x0\nR 0x80\n# again\nR 0x0\nR 0x1\n',
  'bad.hitmap.yaml': 'caches:\n  L1: { size: 128, wyas: 2 }\n',
  'bad.trace': 'R 0x0\nR 0xg\nQ 0x0\n',
};

describe('run', () => {
  test('prints a table', () => {
    const { stdout, stderr, status } = folderWith(FILES).hitmap('run a.hitmap.yaml');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(
      /Accesses +Hits +Misses +Miss rate +Cold +Capacity +Conflict\nL1 +4 +1 +3 +75\.0% +2 +0 +1\n/,
    );
  });

  test('--json has every field of the report, and --set changes the config', () => {
    const counts = {
      ...{ accesses: 4, hits: 2, misses: 2, evictions: 0, writebacks: 0, bytesIn: 128, bytesOut: 0, victimHits: 0 },
      ...{ fetch: { accesses: 0, misses: 0 }, read: { accesses: 4, misses: 2 }, write: { accesses: 0, misses: 0 } },
      classes: { cold: 2, capacity: 0, conflict: 0, coherence: 0, inclusion: 0 },
      sharing: { true: 0, false: 0 },
      prefetch: { issued: 0, fills: 0 },
    };
    expect(
      JSON.parse(folderWith(FILES).hitmap('run a.hitmap.yaml --json --set caches.L1.ways=2').stdout),
    ).toMatchObject({
      version: 1,
      trace: { format: 'native', records: 4, instructions: 0, skipped: 0, hits: 2, misses: 2 },
      caches: { L1: { ...counts, instances: [counts] } },
      cores: [{ invalidations: 0, upgrades: 0, transfers: 0 }],
      memory: { reads: 2, writes: 0, bytesRead: 128, bytesWritten: 0 },
      timing: { memoryCycles: 204, cycles: 204 },
    });
  });

  test('--log has an object for each record', () => {
    const folder = folderWith(FILES);
    folder.hitmap('run a.hitmap.yaml --log out.jsonl');
    expect(folder.read('out.jsonl').trim().split('\n').map(JSON.parse).slice(2)).toEqual([
      { line: 4, outcome: 'conflict', servedBy: 'memory', cycles: 101, evicted: { L1: ['0x80'] } },
      { line: 5, outcome: 'hit', servedBy: 'L1', cycles: 1, evicted: {} },
    ]);
  });

  test('--log leaves an old file alone if the run fails, and never overwrites an input', () => {
    const folder = folderWith({ ...FILES, 'out.jsonl': 'old' });
    const before = folder.list();
    expect(folder.hitmap('run a.hitmap.yaml bad.trace --log out.jsonl').status).toBe(2);
    expect(folder.hitmap('run a.hitmap.yaml --log ./a.trace').stderr).toContain('would overwrite');
    expect([folder.read('out.jsonl'), folder.read('a.trace'), folder.list()]).toEqual([
      'old',
      FILES['a.trace'],
      before,
    ]);
  });

  test('reads standard input, and --format settles an ambiguity', () => {
    const run = (options) => folderWith(FILES).hitmap(`run a.hitmap.yaml - --json${options}`, 'r 32 10\n');
    const [detected, named] = [run(''), run(' --format native')];
    expect([detected, named].map(({ stdout }) => JSON.parse(stdout).caches.L1.accesses)).toEqual([2, 1]);
    expect([detected.stderr, named.stderr]).toEqual([expect.stringContaining('standard input:1:6: warning'), '']);
  });

  test('finds paths from the file that names them', () => {
    const folder = folderWith({
      'my base/é.hitmap.yaml': FILES['a.hitmap.yaml'],
      'my base/a.trace': 'R 0\n',
      'sub/b.hitmap.yaml': 'extends: ..\\my base\\é.hitmap.yaml',
    });
    expect(JSON.parse(folder.hitmap('run sub/b.hitmap.yaml --json').stdout).trace.records).toBe(1);
  });

  test('a file large enough for a second thread gives the result of the same bytes piped in', () => {
    const block = Array.from(
      { length: 5000 },
      (_, index) => `W ${(index * 52).toString(16)} 8${index % 900 ? '' : ' @40\nregion r 0 1000'}\n`,
    ).join('');
    const text = block.repeat(90);
    const folder = folderWith({ ...FILES, 'big.trace': text, 'worse.trace': `${text}R zz\n` });
    const fromFile = JSON.parse(folder.hitmap('run a.hitmap.yaml big.trace --json').stdout);
    expect(text.length).toBeGreaterThan(4 * 2 ** 20);
    expect(fromFile.trace.records).toBe(450_000);
    expect(fromFile).toEqual(JSON.parse(folder.hitmap('run a.hitmap.yaml - --json', text).stdout));
    expect(folder.hitmap('run a.hitmap.yaml worse.trace').stderr).toContain(`worse.trace:${90 * 5006 + 1}:3: error`);
    expect(folder.hitmap('run bad.hitmap.yaml big.trace').status).toBe(2);
  });
});

test.each([
  ['run bad.hitmap.yaml a.trace', 'bad.hitmap.yaml:2:20: error: Unknown key "wyas". Did you mean ways?'],
  ['run a.hitmap.yaml bad.trace', 'bad.trace:2:3: error: Expected a hexadecimal address'],
  ['run a.hitmap.yaml gone.trace', 'gone.trace: error: There is no such file'],
  ['run gone.hitmap.yaml', 'gone.hitmap.yaml: error: There is no such file'],
  ['run a.hitmap.yaml .', 'This is a folder'],
  ['run a.trace a.hitmap.yaml', 'This is a trace, not a config'],
  ['run a.hitmap.yaml --set trace=null', 'There is no trace to run'],
  ['run a.hitmap.yaml --set ways', 'Expected a key and a value'],
  ['run a.hitmap.yaml --format dinn', 'Allowed choices'],
  ['run a.hitmap.yaml --log no/folder/out', 'no/folder/out: error'],
  ['run skylake a.trace', 'Nor is it one of the presets'],
  ['run a.hitmap.yaml --set caches.l1.ways=2', 'did you mean L1?'],
  ['run desktop a.trace --set caches.L1.ways=2', 'did you mean L1I or L1D?'],
  ['run a.hitmap.yaml --set L1.ways=2', 'Did you mean caches.L1?'],
  ['sweep a.hitmap.yaml --set caches.L1.ways=3 --vary seed=1,2 --shard 1/2', '3 ways'],
  ['simulate', 'unknown command'],
])('%s exits with 2 and says why', (args, words) => {
  const { status, stdout, stderr } = folderWith(FILES).hitmap(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  ['gzip', gzipSync('R 0x0\n'.repeat(20_000))],
  ['xz', readFileSync('test/trace/archives/default.xz')],
  ['zstd', readFileSync('test/trace/archives/default.zst')],
])('both bundles read a short %s archive, from a file and from a pipe', (_, archive) => {
  const { hitmap } = folderWith({ ...FILES, archive });
  for (const trace of ['archive', '-']) {
    const [report, [point]] = ['run a.hitmap.yaml', 'sweep a.hitmap.yaml --vary seed=1'].map((command) =>
      JSON.parse(hitmap(`${command} ${trace} --json`, archive).stdout),
    );
    expect([report.trace.records, point.report.trace.records]).toEqual([20_000, 20_000]);
  }
});

test("explain takes a line of the config's own trace", () =>
  expect(folderWith(FILES).hitmap('explain a.hitmap.yaml 4').stdout).toMatch(/^Line 4: .*\n.*conflict/));

test("a trace's text cannot steer the terminal", () => {
  const { stderr } = folderWith({ ...FILES, 'x.trace': 'R 0\nR \x1b[2J\n' }).hitmap('run a.hitmap.yaml x.trace');
  expect(stderr).toContain('x.trace:2:3');
  expect(stderr).not.toContain('\x1b');
});

describe('explain', () => {
  const files = { 'machine.xml': xmlConfig(), list: ACCESS_LIST.join('\n') };

  test('tells of one record, as it does among all', () => {
    const folder = folderWith(files);
    const [one, all] = ['explain machine.xml list 4', 'explain machine.xml list'].map(
      (args) => folder.hitmap(args).stdout,
    );
    expect(one).toMatch(/^Line 4: Core 1 writes 1 B at 0x1213\n/);
    expect(all).toContain(`\n\n${one}\nLine 5`);
    expect(all).toMatch(/L1 of core 1 +5 +1 +4 /);
  });

  test('names a nearby record if the line has none', () => {
    expect(folderWith(FILES).hitmap('explain a.hitmap.yaml a.trace 3')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('there is one on line 2'),
    });
  });
});

test('convert turns an XML config into YAML that gives the same report', () => {
  const folder = folderWith({ machine: xmlConfig('exclusive'), list: ACCESS_LIST.join('\n') });
  expect(folder.hitmap('convert machine -o out.hitmap.yaml').status).toBe(0);
  expect(JSON.parse(folder.hitmap('run out.hitmap.yaml list --json').stdout)).toEqual(
    JSON.parse(folder.hitmap('run machine list --json').stdout),
  );
});

test('--csv has a row for each cache, and no cell that a spreadsheet would run', () => {
  const { stdout } = folderWith({ ...FILES, 'f.hitmap.yaml': 'caches: { "=1+1,x": { size: 128, level: 1 } }' }).hitmap(
    'run f.hitmap.yaml a.trace --csv',
  );
  expect(stdout).toMatch(/^cache,instance,accesses,hits,misses,missRate,.*\n"'=1\+1,x",all,4,1,3,0\.75,.*\n$/);
});

describe('check', () => {
  test('passes good files', () => {
    expect(folderWith(FILES).hitmap('check a.hitmap.yaml a.trace')).toMatchObject({
      status: 0,
      stdout: 'a.hitmap.yaml: ok (config)\na.trace: ok (native trace)\n',
    });
  });

  test('lists every problem of every file', () => {
    const { status, stderr } = folderWith(FILES).hitmap('check bad.hitmap.yaml bad.trace a.trace');
    expect([status, ...stderr.match(/^\S+:\d+:\d+/gm)]).toEqual([
      2,
      'bad.hitmap.yaml:2:20',
      'bad.trace:2:3',
      'bad.trace:3:1',
    ]);
  });
});

describe('presets', () => {
  test('are listed, printed, checked and run by name', () => {
    const { hitmap } = folderWith(FILES);
    expect(hitmap('presets').stdout).toMatch(/^eth-lab +ETH Zurich/m);
    expect(hitmap('presets mempath').stdout).toContain('rules: classroom');
    expect(hitmap('check nehalem').stdout).toBe('nehalem: ok (config)\n');
    expect(hitmap('run eth-lab a.trace').stdout).toMatch(/^DRAM +0 row hits, 2 closed rows/m);
    expect(hitmap('run nehalm a.trace')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean the preset nehalem?'),
    });
  });

  test('explain waits for a record that a later one overtakes, alone or among all', () => {
    const { hitmap } = folderWith({ 'rows.trace': 'R 0x0\nR 0x10000\nR 0x100\n' });
    for (const line of [' 2', ''])
      expect(hitmap(`explain eth-lab rows.trace${line} --set core.model=overlapped`).stdout).toMatch(
        /Line 2: .*\n.* · 660 cycles\n/,
      );
  });
});

test('opt reads standard input once, and runs it twice', () => {
  const args = 'run a.hitmap.yaml - --json --set caches.L1.ways=2 --set caches.L1.replacement=opt';
  expect(JSON.parse(folderWith(FILES).hitmap(args, 'R 0\nR 40\nR 80\nR 0\n').stdout).caches.L1.misses).toBe(3);
});
