import { closeSync, fstatSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { fileError } from './file-errors';

export type Write = (content: string | Uint8Array) => void;

/** In gzip, for a name that ends in `.gz`. Its members may follow one another, and it needs at least one. */
export function compressedIfNamed(file: string, write: Write): Write {
  if (!/\.gz$/i.test(file)) return write;
  write(gzipSync(''));
  return (content) => write(gzipSync(content, { level: 3 }));
}

/** A file that appears whole or not at all. A device or a pipe is written directly. */
export class OutputFile {
  private readonly descriptor: number;
  private readonly target: string;
  private readonly draft: string | undefined;

  constructor(private readonly file: string) {
    const existing = this.attempt(() => statSync(file, { throwIfNoEntry: false }));
    // /dev/stderr may lead to a file that others write to.
    const isDevice = existing !== undefined && (!existing.isFile() || /^\/(dev\/(std|fd\/)|proc\/)/.test(file));
    this.target = existing && !isDevice ? realpathSync(file) : file;
    this.draft = !isDevice ? `${this.target}.${process.pid}.partial` : undefined;
    this.descriptor = this.attempt(() => openSync(this.draft ?? file, isDevice ? 'a' : 'w'));
  }

  /** Runs `fill`, and keeps the file only if it succeeds. */
  static async write<Value>(file: string, fill: (write: Write) => Promise<Value>): Promise<Value> {
    const output = new OutputFile(file);
    const discard = () => output.draft && rmSync(output.draft, { force: true });
    process.once('exit', discard);
    try {
      const value = await fill((content) => output.attempt(() => writeFileSync(output.descriptor, content))).finally(
        () => output.attempt(() => closeSync(output.descriptor)),
      );
      output.attempt(() => output.draft && renameSync(output.draft, output.target));
      return value;
    } finally {
      process.off('exit', discard);
      discard();
    }
  }

  private attempt<Value>(action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      throw fileError(error, this.file);
    }
  }
}

/** `-` as the first is standard input. */
export function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [
      first === '-' ? fstatSync(0, { bigint: true }) : statSync(first, { bigint: true }),
      statSync(second, { bigint: true }),
    ];
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}
