// The parts that cycles are spent on, each with one look wherever it is drawn.
import type { RunSummary } from '../src/inspect/charts/views';
import { faded, rampColor, type Theme } from './theme';

export interface TimePart {
  label: string;
  cycles: number;
  /** Waits are hatched, and so told from work without their colour. */
  isWait: boolean;
  colorIn: (theme: Theme) => string;
}

const WAIT_HUES: Record<string, number | undefined> = {
  'DRAM queue': 355,
  'lines in flight': 42,
  'late prefetches': 75,
  'full MSHRs': 18,
  'full buffers': 325,
  'busy banks': 295,
  arbiters: 110,
  buses: 200,
};

/** In the order of the report's. */
export function timePartsOf({ report, machine }: RunSummary): TimePart[] {
  const levels = machine.caches.length;
  return report.timing.parts.map(({ name, cycles }, index) => {
    const hue = index < levels ? undefined : WAIT_HUES[name];
    function colorIn(theme: Theme): string {
      if (index < levels) return rampColor(index / levels, theme);
      if (hue !== undefined) return `hsl(${hue}, 72%, ${theme.isLight ? 52 : 62}%)`;
      if (name === 'coherence') return theme.colorOf('trueSharing');
      if (name === 'TLBs') return theme.colorOf('inclusion');
      return name === 'memory reads'
        ? rampColor(1, theme)
        : faded(theme.colorOf('text'), name === 'memory writes' ? 0.55 : 0.3);
    }
    return { label: name, cycles, isWait: hue !== undefined, colorIn };
  });
}
