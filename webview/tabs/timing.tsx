import { formatCount, formatPercent, ratio, sum } from '../../src/base/words';
import type { RunSummary } from '../../src/run/views';
import { LatencyHistogram } from '../charts/latency-histogram';
import { TimeChart } from '../charts/time-chart';
import { inCycles } from '../numbers';
import { Card } from '../parts/card';
import { Figure } from '../parts/figure';
import type { TabProps } from '../run-model';
import { faded, rampColor, type Theme, useTheme } from '../theme';

/** The least latency that `share` of the records do not exceed. */
function percentile(latencies: RunSummary['latencies'], share: number): number | null {
  let left = share * sum(latencies.map(({ records }) => records));
  return latencies.find(({ records }) => (left -= records) <= 0)?.cycles ?? null;
}

function partColor(name: string, position: number, theme: Theme): string {
  if (name === 'coherence') return theme.colorOf('trueSharing');
  if (name === 'TLBs') return theme.colorOf('inclusion');
  return name === 'memory writes' ? faded(theme.colorOf('text'), 0.55) : rampColor(position, theme);
}

function partsOf({ report, cycleColumns, machine }: RunSummary) {
  const parts = report.timing.parts;
  return parts
    .map(({ name, cycles }, index) => ({
      label: name,
      cycles,
      values: cycleColumns.map((column) => column.cycles[index]),
      fill: (theme: Theme) => partColor(name, Math.min(1, index / machine.caches.length), theme),
    }))
    .filter(({ cycles }) => cycles > 0);
}

export function Timing({ result: { summary, previous } }: TabProps) {
  const theme = useTheme();
  const { latencies, axis } = summary;
  const { timing } = summary.report;
  const parts = partsOf(summary);
  const empty = parts.length === 0 && 'No record took any cycles.';
  const legend = parts.map(({ label, fill }) => (
    <span class="class-name" key={label}>
      <i class="swatch" style={{ background: fill(theme) }} />
      {label}
    </span>
  ));
  return (
    <>
      <div class="figures">
        <Figure
          label="Cycles"
          value={timing.cycles}
          before={previous?.timing.cycles}
          format={formatCount}
          note={summary.report.cores.length > 1 ? 'on the slowest core' : 'for the whole run'}
        />
        <Figure
          label="Access time"
          value={timing.averageAccessTime}
          before={previous?.timing.averageAccessTime}
          format={inCycles}
          note="on average"
        />
        <Figure label="Median" value={percentile(latencies, 0.5)} format={inCycles} note="half take no longer" />
        <Figure
          label="99th percentile"
          value={percentile(latencies, 0.99)}
          format={inCycles}
          note="99% take no longer"
        />
      </div>
      <Card title="Access time over time" controls={<div class="legend">{legend}</div>} empty={empty}>
        <TimeChart
          axis={axis}
          series={parts}
          per={summary.cycleColumns.map(({ served }) => served)}
          unit="Cycles a record"
          formatValue={inCycles}
          inputs={[summary]}
        />
      </Card>
      <Card
        title="Where the cycles went"
        hint={`${formatCount(timing.memoryCycles)} in caches and memory`}
        empty={empty}
      >
        <table>
          <tbody>
            {parts.map(({ label, cycles, fill }) => (
              <tr key={label}>
                <th scope="row">{label}</th>
                <td class="wide widest">
                  <div class="bar">
                    <span style={{ width: `${(100 * cycles) / timing.memoryCycles}%`, background: fill(theme) }} />
                  </div>
                </td>
                <td class="number">{formatCount(cycles)} cy</td>
                <td class="number muted">{formatPercent(ratio(cycles, timing.memoryCycles))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Card>
      <Card title="How long records took" empty={latencies.length === 0 && 'No record reached a cache.'}>
        <LatencyHistogram latencies={latencies} />
      </Card>
    </>
  );
}
