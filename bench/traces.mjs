// Makes the benchmark's traces with cc and Valgrind, once, and keeps them under .cache/.
import { execFileSync } from 'node:child_process';
import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { pipeline } from 'node:stream/promises';

export const TRACE_FOLDER = '.cache/bench';
const SORTED_LINES = 12_000;

const XDIN_OPERATIONS = { I: ['i'], L: ['r'], S: ['w'], M: ['r', 'w'] };

async function* lackeyToXdin(chunks) {
  let unfinished = '';
  for await (const chunk of chunks) {
    const lines = (unfinished + chunk).split('\n');
    unfinished = lines.pop();
    let text = '';
    for (const line of lines) {
      const record = /^ ?([ILSM]) +0*([0-9a-f]+),(\d+)$/.exec(line);
      if (!record) continue;
      for (const operation of XDIN_OPERATIONS[record[1]])
        text += `${operation} ${record[2]} ${Number(record[3]).toString(16)}\n`;
    }
    yield text;
  }
}

/** Calls `make` with a draft's path unless the file is there already, so an interrupted run leaves no short trace. */
export async function cached(name, make) {
  const file = `${TRACE_FOLDER}/${name}`;
  if (!existsSync(file)) {
    console.error(`Making ${file}`);
    mkdirSync(TRACE_FOLDER, { recursive: true });
    await make(`${file}.partial`);
    renameSync(`${file}.partial`, file);
  }
  return file;
}

function compiled(program) {
  const binary = `${TRACE_FOLDER}/${program}`;
  execFileSync('cc', ['-O1', '-o', binary, `bench/programs/${program}.c`], { stdio: 'inherit' });
  return [binary];
}

/** GNU sort, on seeded words that make it about as long as the other programs. */
function sorting() {
  let state = 1;
  const word = () => (state = (state * 48271) % (2 ** 31 - 1)).toString(36);
  const words = `${TRACE_FOLDER}/words.txt`;
  writeFileSync(words, Array.from({ length: SORTED_LINES }, () => `${word()} ${word()}\n`).join(''));
  return ['sort', '--parallel=1', '-o', `${TRACE_FOLDER}/words.sorted`, words];
}

const COMMANDS = {
  matrix: () => compiled('matrix'),
  sort: sorting,
  chase: () => compiled('chase'),
};

/** The traces that most tables have a row or a column for. */
export const PROGRAMS = { 'Matrix product': 'matrix', 'GNU sort': 'sort', 'Pointer chase': 'chase' };

export async function tracesOf(program) {
  const lackey = await cached(`${program}.lackey`, (draft) =>
    execFileSync('valgrind', ['--tool=lackey', '--trace-mem=yes', `--log-file=${draft}`, ...COMMANDS[program]()], {
      stdio: 'inherit',
      env: { ...process.env, LC_ALL: 'C' },
    }),
  );
  const xdin = await cached(`${program}.xdin`, (draft) =>
    pipeline(createReadStream(lackey, 'latin1'), lackeyToXdin, createWriteStream(draft)),
  );
  return { lackey, xdin };
}

const NATIVE_OPERATIONS = { i: 'I', r: 'R', w: 'W' };
const QUANTUM = 9;

/** Deals consecutive parts of an xdin trace to the cores, which take turns of about one loop iteration. */
export function dealtToCores(xdin, name, cores) {
  return cached(name, async (draft) => {
    const lines = readFileSync(xdin, 'latin1').trimEnd().split('\n');
    const share = Math.ceil(lines.length / cores);
    function* turns() {
      for (let start = 0; start < share; start += QUANTUM) {
        for (let core = 0; core < cores; core++) {
          const records = lines
            .slice(core * share + start, core * share + Math.min(share, start + QUANTUM))
            .map((line) => line.split(' '));
          yield records
            .map(
              ([operation, address, size]) =>
                `${core} ${NATIVE_OPERATIONS[operation]} ${address} ${parseInt(size, 16)}\n`,
            )
            .join('');
        }
      }
    }
    await pipeline(turns, createWriteStream(draft));
  });
}

const CODE_BYTES_PER_LINE = 16;

/** Valgrind loads shared libraries from here up. */
const LIBRARIES_START = 0x4000000;

export const inNativeFormat = (xdin, name) => dealtToCores(xdin, `${name}.trace`, 1);

/** The same, with a line of source for every few bytes of the program's own code, or of all its code. */
export async function withSourceLines(xdin, name, hasLibraries) {
  const plain = await inNativeFormat(xdin, name);
  return cached(`${name}-${hasLibraries ? 'all' : 'own'}-source.trace`, async (draft) => {
    const fetched = new Set();
    for (const [, address] of readFileSync(xdin, 'latin1').matchAll(/^i (\w+)/gm)) fetched.add(parseInt(address, 16));
    const byLine = new Map();
    for (const address of fetched) {
      if (address >= LIBRARIES_START && !hasLibraries) continue;
      const line = Math.floor(address / CODE_BYTES_PER_LINE);
      byLine.set(line, [...(byLine.get(line) ?? []), `0x${address.toString(16)}`]);
    }
    const declare = (addresses, index) => `source "program.c" ${index + 1} "main" "" ${addresses.join(' ')}\n`;
    writeFileSync(draft, [...byLine.values()].map(declare).join(''));
    await pipeline(createReadStream(plain), createWriteStream(draft, { flags: 'a' }));
  });
}
