import { inputError } from '../../../base/problem';
import { RECORDER_SYMBOL } from '../capture/recorder-build';
import { elfKindOf } from './objects';
import { buildProgram, checkInputs, executableOf, type Program } from './program';
import type { Launch, ProgramHooks } from './request';
import { type ValgrindTool, valgrindTool } from './valgrind-tool';

export type Recorder =
  | { tool: ValgrindTool; program: Program }
  /** The compiled-in recorder or Lackey must do. `notes` says why, unless the user chose that. */
  | { isBuilt: boolean; notes: string[] };

function refuseSanitizers({ object }: Program, file: string): void {
  if (object?.hasSymbol(/^__tsan_init/))
    throw inputError(
      'usage',
      "This has ThreadSanitizer's own library, which cannot run under Valgrind; build it without -fsanitize=thread",
      { file },
    );
  if (object?.hasSymbol(/^__(a|m|hwa)san_init/))
    throw inputError('usage', 'This has a sanitizer, which cannot run under Valgrind; build it without -fsanitize', {
      file,
    });
}

/** Builds the tool, and the program if it is source. The program is left in `keepIn`. */
export async function chooseRecorder(
  launch: Launch,
  folder: string,
  keepIn: string,
  hooks: ProgramHooks,
): Promise<Recorder> {
  const isBuilt = checkInputs(launch);
  const [file] = launch.inputs;
  const built = isBuilt ? executableOf(launch) : undefined;
  if (launch.usesRecorder || built?.object?.hasSymbol(new RegExp(`^${RECORDER_SYMBOL}$`)))
    return { isBuilt, notes: [] };
  if (built) refuseSanitizers(built, file);
  const tool = await valgrindTool(folder, hooks);
  if ('reason' in tool) {
    if (isBuilt && !tool.hasValgrind)
      throw inputError(
        'valgrind',
        `${tool.reason}. Or name the program's C or C++ sources, for the compiled-in recorder`,
      );
    return { isBuilt, notes: [tool.reason] };
  }
  const program = built ?? (await buildProgram(launch, keepIn, hooks));
  if (!built) refuseSanitizers(program, file);
  if (program.object && elfKindOf(program.object.path)?.machine === 'x86-64') return { tool, program };
  return { isBuilt, notes: ["Hitmap's Valgrind tool runs only x86-64 programs, and this is not one"] };
}
