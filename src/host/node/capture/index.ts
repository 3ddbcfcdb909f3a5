// The two recorders that stand in where Hitmap's Valgrind tool cannot run. Both write a trace.
import { inputError } from '../../../base/problem';
import type { ProgramHooks } from '../profile/request';
import { buildWithRecorder } from './recorder-build';
import type { Capture, CaptureRequest } from './request';
import { symbolsOf } from './toolchain';
import { captureWithLackey } from './with-lackey';
import { captureWithRecorder } from './with-recorder';

/** Sources get the compiled-in recorder. An executable that lacks it runs under Lackey. This runs the user's code. */
export async function captureWithoutTool(
  request: CaptureRequest,
  isBuilt: boolean,
  folder: string,
  hooks: ProgramHooks,
): Promise<Capture> {
  if (!isBuilt) hooks.onStage('Compiling');
  const program = isBuilt ? request.inputs[0] : await buildWithRecorder(request, folder, hooks);
  const { globals, hasRecorder } = await symbolsOf(program, hooks.signal);
  if (request.usesRecorder && isBuilt && !hasRecorder)
    throw inputError('usage', 'This was not built with the recorder; name its sources instead', { file: program });
  const usesRecorder = hasRecorder || !isBuilt;
  hooks.onStage(usesRecorder ? 'Running' : 'Running under Lackey');
  return (usesRecorder ? captureWithRecorder : captureWithLackey)(program, globals, folder, request, hooks);
}
