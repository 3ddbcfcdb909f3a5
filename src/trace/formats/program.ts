// A RISC-V program in place of a trace. Each record counts as a line, as in its native listing.
import { decodeText, joinBytes } from '../../base/encoding';
import { LIMITS } from '../../base/limits';
import { InputError, inputError, type Problem } from '../../base/problem';
import { formatBytes } from '../../base/words';
import { hexOfWord, whyIllegal } from '../../riscv/disassembly';
import { checkElfHeader, readElf } from '../../riscv/elf';
import { readImage } from '../../riscv/image';
import { decode, Op } from '../../riscv/instructions';
import type { Program } from '../../riscv/program';
import type { DecodeOptions, Decoder, TraceSummary } from '../decode/decoding';
import { Execution } from '../decode/execution';
import type { TraceFormat } from '../format';
import { native } from './native';

const listed = (name: string, summary: string): TraceFormat => ({
  ...native,
  name,
  summary,
  analyseSample: () => ({ fitting: 0 }),
});

export const mempathImage = listed('mempath', 'A RISC-V program, as a MemPath text image');
export const riscvElf = listed('riscv-elf', 'A static RV32IM executable');

export const isProgramFormat = (name: string | undefined): boolean =>
  name === mempathImage.name || name === riscvElf.name;

/** Collects the whole file, and then runs it. With `onBadLine` it only checks it. */
export class ProgramDecoder implements Decoder {
  private readonly chunks: Uint8Array[] = [];
  private length = 0;
  private readonly warnings: Problem[] = [];
  private execution: Execution | undefined;

  constructor(
    private readonly format: TraceFormat,
    private readonly options: DecodeOptions,
  ) {}

  push(chunk: Uint8Array): void {
    const { file } = this.options;
    const limit = this.format === riscvElf ? LIMITS.programFileBytes : LIMITS.imageBytes;
    if (this.length === 0 && this.format === riscvElf) checkElfHeader(chunk, file);
    if ((this.length += chunk.length) > limit)
      throw inputError('limit', `The program is over the limit of ${formatBytes(limit)}`, { file });
    this.chunks.push(new Uint8Array(chunk));
  }

  runOn(): boolean {
    if (this.options.onBadLine) return false;
    this.execution ??= new Execution(this.load(), this.options);
    try {
      return this.execution.runOn();
    } catch (error) {
      // A warning about the image may be why.
      throw error instanceof InputError && error.problems[0]?.code === 'execution'
        ? new InputError([...error.problems, ...this.warnings])
        : error;
    }
  }

  finish(): TraceSummary {
    if (this.options.onBadLine) this.load();
    while (this.runOn());
    const { execution, warnings } = this;
    const isElf = this.format === riscvElf;
    return {
      format: this.format.name,
      passedOver: 0,
      warnings: [...warnings, ...((isElf && execution?.warnings) || [])],
      program: execution?.end,
    };
  }

  private load(): Program {
    const { file } = this.options;
    const bytes = joinBytes(this.chunks.splice(0));
    if (this.format === riscvElf) return readElf(bytes, file);
    const { program, problems, code } = readImage(decodeText(bytes), file);
    if (!program) throw new InputError(problems);
    this.warnings.push(...problems);
    // It may be data that is never executed, so only a check speaks of it.
    for (const { value, address, span } of this.options.onBadLine
      ? code.filter((word) => decode(word.value).op === Op.Illegal).slice(0, 100)
      : []) {
      const message = `The word at ${hexOfWord(address)} is no instruction. ${whyIllegal(value)}`;
      this.warnings.push({ severity: 'warning', code: 'illegal', message, file, span });
    }
    return program;
  }
}
