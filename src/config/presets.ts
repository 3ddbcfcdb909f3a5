import alpha from '../../presets/alpha-21264.hitmap.yaml?raw';
import amdahl from '../../presets/amdahl-470.hitmap.yaml?raw';
import desktop from '../../presets/desktop.hitmap.yaml?raw';
import ece411WideL2 from '../../presets/ece411-8way.hitmap.yaml?raw';
import ece411Split from '../../presets/ece411-split.hitmap.yaml?raw';
import ece411Victim from '../../presets/ece411-victim.hitmap.yaml?raw';
import ece411 from '../../presets/ece411.hitmap.yaml?raw';
import embeddedFifo from '../../presets/embedded-fifo.hitmap.yaml?raw';
import ethLab from '../../presets/eth-lab.hitmap.yaml?raw';
import hpsVax from '../../presets/hps-vax.hitmap.yaml?raw';
import es9000 from '../../presets/ibm-es9000.hitmap.yaml?raw';
import z990 from '../../presets/ibm-z990.hitmap.yaml?raw';
import inOrderX86 from '../../presets/inorder-x86.hitmap.yaml?raw';
import marssOutOfOrder from '../../presets/marss-riscv-ooo.hitmap.yaml?raw';
import marss from '../../presets/marss-riscv.hitmap.yaml?raw';
import mempath from '../../presets/mempath.hitmap.yaml?raw';
import nehalem from '../../presets/nehalem.hitmap.yaml?raw';
import opteron from '../../presets/opteron.hitmap.yaml?raw';
import zipcores from '../../presets/zipcores-8way.hitmap.yaml?raw';

export const PRESET_SCHEME = 'hitmap-preset';

/** What a program is profiled on, until its user chooses. */
export const PROGRAM_PRESET = 'desktop';

export interface Preset {
  name: string;
  /** Its first comment. */
  title: string;
  /** What stands for it where a problem names a file. */
  file: string;
  text: string;
}

const TEXTS = {
  desktop,
  nehalem,
  opteron,
  'alpha-21264': alpha,
  'ibm-z990': z990,
  'ibm-es9000': es9000,
  'amdahl-470': amdahl,
  'hps-vax': hpsVax,
  'inorder-x86': inOrderX86,
  'marss-riscv': marss,
  'marss-riscv-ooo': marssOutOfOrder,
  'eth-lab': ethLab,
  mempath,
  ece411,
  'ece411-victim': ece411Victim,
  'ece411-split': ece411Split,
  'ece411-8way': ece411WideL2,
  'embedded-fifo': embeddedFifo,
  'zipcores-8way': zipcores,
};

export const PRESETS: readonly Preset[] = Object.entries(TEXTS).map(([name, text]) => ({
  name,
  title: text.slice('# '.length, text.indexOf('\n')).trim(),
  file: `${PRESET_SCHEME}:/${name}.hitmap.yaml`,
  text,
}));

/** By its name in any letter case, or by its `file`. */
export function presetNamed(name: string): Preset | undefined {
  return PRESETS.find((preset) => preset.name === name.toLowerCase() || preset.file === name);
}
