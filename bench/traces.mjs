// Makes the benchmark's traces with cc and Valgrind, once, and keeps them under .cache/.
import { execFileSync } from 'node:child_process';
import { createReadStream, createWriteStream, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';

export const TRACE_FOLDER = '.cache/bench';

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

export async function tracesOf(program) {
  const lackey = await cached(`${program}.lackey`, (draft) => {
    const binary = `${TRACE_FOLDER}/${program}`;
    execFileSync('cc', ['-O1', '-o', binary, `bench/programs/${program}.c`], { stdio: 'inherit' });
    execFileSync('valgrind', ['--tool=lackey', '--trace-mem=yes', `--log-file=${draft}`, binary], { stdio: 'inherit' });
  });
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
