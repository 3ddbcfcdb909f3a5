import { counted, formatCount, formatCycles, formatPercent, sum } from '../../src/base/words';
import type { RunSummary } from '../../src/inspect/charts/views';
import { compact } from '../numbers';
import type { Theme } from '../theme';
import { type BarChart, Bars } from './chart';

const MOST_BARS = 16;

/** A bar for each latency if there are few, and otherwise for each doubling. */
function barsOf(latencies: RunSummary['latencies']): { label: string; records: number }[] {
  if (latencies.length <= MOST_BARS)
    return latencies.map(({ cycles, records }) => ({ label: formatCycles(cycles), records }));
  const bars = new Map<string, number>();
  for (const { cycles, records } of latencies) {
    const least = 2 ** Math.floor(Math.log2(cycles));
    const label = cycles < 2 ? formatCycles(cycles) : `${formatCount(least)}–${formatCount(2 * least - 1)}`;
    bars.set(label, (bars.get(label) ?? 0) + records);
  }
  return [...bars].map(([label, records]) => ({ label, records }));
}

export function LatencyHistogram({ latencies }: Pick<RunSummary, 'latencies'>) {
  const bars = barsOf(latencies);
  const counts = bars.map(({ records }) => records);
  // Slow records are rare, and would vanish beside the hits.
  const isLogarithmic = Math.max(...counts) > 50 * Math.min(...counts);
  const describe = (theme: Theme): BarChart => ({
    data: {
      labels: bars.map(({ label }) => label),
      datasets: [{ data: counts, backgroundColor: theme.colorOf('accent'), borderRadius: 3, maxBarThickness: 56 }],
    },
    options: {
      interaction: { mode: 'index', intersect: false },
      scales: {
        x: {
          grid: { display: false },
          title: { display: true, text: 'Cycles' },
          ticks: { maxRotation: 0, callback: (_value, bar) => bars[bar].label.replace(/–.*/, '+') },
        },
        y: {
          ...(isLogarithmic
            ? {
                type: 'logarithmic',
                min: 0.5,
                afterBuildTicks: (scale) =>
                  (scale.ticks = scale.ticks.filter(({ value }) => Number.isInteger(Math.log10(value)))),
              }
            : { type: 'linear' }),
          border: { display: false },
          title: { display: true, text: isLogarithmic ? 'Records (log scale)' : 'Records' },
          ticks: { maxTicksLimit: 6, callback: (value) => (Number.isInteger(value) ? compact(Number(value)) : null) },
        },
      },
      plugins: {
        tooltip: {
          displayColors: false,
          callbacks: {
            title: ([{ label }]) => `${label} cy`,
            label: ({ dataIndex }) =>
              `${counted(counts[dataIndex], 'record')} (${formatPercent(counts[dataIndex] / sum(counts))})`,
          },
        },
      },
    },
  });
  const label = bars.map((bar) => `${counted(bar.records, 'record')} took ${bar.label} cycles`).join(', ');
  return <Bars label={label} height={180} describe={describe} inputs={[latencies]} />;
}
