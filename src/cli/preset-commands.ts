import { inputError } from '../base/problem';
import { quoted } from '../base/words';
import { presetNamed, PRESETS } from '../config/presets';
import { thisMachine } from '../host/node/this-machine';
import { writeOut, writeTo } from './terminal';

export function presetsCommand(name: string | undefined): void {
  if (name === undefined) {
    const width = Math.max(...PRESETS.map((preset) => preset.name.length));
    return writeOut(PRESETS.map((preset) => `${preset.name.padEnd(width)}  ${preset.title}\n`).join(''));
  }
  const preset = presetNamed(name);
  if (!preset) throw inputError('usage', `There is no preset called ${quoted(name)}; "hitmap presets" lists them`);
  writeOut(preset.text);
}

export function thisMachineCommand({ output }: { output?: string }): Promise<void> {
  return writeTo(output, thisMachine());
}
