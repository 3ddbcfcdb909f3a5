// The stream of a short run, kept so that another config can be tried without running the program again.
import { closeSync, existsSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inputError } from '../../../base/problem';
import type { StreamDecoder } from '../../../programs/stream/decoder';
import type { ProfileRun } from '../../../run/program/profile-run';
import type { ProgramHooks } from './request';
import { readStream } from './valgrind-run';

const MOST_BYTES = 512 * 1024 * 1024;

/** What is known of a run besides its stream. */
export interface RunFacts {
  /** How many the machine needs. */
  threads: number;
  warnings: string[];
  failure?: string;
}

interface KeptFacts extends RunFacts {
  /** When each of its own files was last changed. The stream names code only by its addresses in them. */
  stamps: [string, number | undefined][];
  /** The sources as they were. */
  sources: [string, string[]][];
}

const filesIn = (folder: string) => ({
  stream: path.join(folder, 'recording'),
  facts: path.join(folder, 'recording.json'),
});
const stampOf = (file: string) => statSync(file, { throwIfNoEntry: false })?.mtimeMs;

export class RecordingKeeper {
  private readonly files: ReturnType<typeof filesIn>;
  private descriptor: number | undefined;
  private length = 0;

  constructor(folder: string) {
    this.files = filesIn(folder);
    rmSync(this.files.facts, { force: true });
    this.descriptor = openSync(this.files.stream, 'w');
  }

  add(bytes: Uint8Array): void {
    if (this.descriptor === undefined) return;
    this.length += bytes.length;
    try {
      if (this.length <= MOST_BYTES) return writeFileSync(this.descriptor, bytes);
    } catch {
      // A full disk costs only the replay.
    }
    this.close();
    rmSync(this.files.stream, { force: true });
  }

  /** Returns whether the run can be replayed. */
  finish(facts: RunFacts, { map }: StreamDecoder, sources: Map<string, string[]>): boolean {
    if (this.descriptor === undefined) return false;
    const stamps = map.objects.flatMap((each): KeptFacts['stamps'] =>
      each ? [[each.object.path, stampOf(each.object.path)]] : [],
    );
    writeFileSync(this.files.facts, JSON.stringify({ ...facts, stamps, sources: [...sources] } satisfies KeptFacts));
    return true;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

export function keptFacts(folder: string): KeptFacts {
  const file = filesIn(folder).facts;
  if (!existsSync(file)) throw inputError('replay', 'The last run was too long to keep; profile the program again');
  const facts = JSON.parse(readFileSync(file, 'utf8')) as KeptFacts;
  const changed = facts.stamps.find(([object, stamp]) => stampOf(object) !== (stamp ?? undefined));
  if (changed)
    throw inputError('replay', `${path.basename(changed[0])} has been rebuilt since its last run; profile it again`);
  return facts;
}

export async function replay(folder: string, run: ProfileRun, hooks: ProgramHooks): Promise<void> {
  const descriptor = openSync(filesIn(folder).stream, 'r');
  await readStream(() => descriptor, run, hooks, { hasEnded: () => true, stage: 'Simulating' }).finally(() =>
    closeSync(descriptor),
  );
}
