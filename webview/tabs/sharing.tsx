import { capitalised, counted, formatCount, sum } from '../../src/base/words';
import { pathOf } from '../../src/engine/machine';
import { describeProtocol, messageCounts } from '../../src/report/text/phrases';
import type { CoherenceReport, CoreReport, Report } from '../../src/report/report';
import { useAnswer } from '../hooks';
import { host } from '../host';
import { Card } from '../parts/card';
import { Figure } from '../parts/figure';
import { SharedLine } from '../parts/shared-line';
import { countsFor, type TabProps } from '../run-model';

export function Sharing({ result, core }: TabProps) {
  const { report, machine } = result.summary;
  const shown = useAnswer(
    async () => ({ ...(await host.ask('sharingView', { core })), coreIds: machine.coreIds }),
    [result, core],
  );
  const first = machine.caches[pathOf(machine.caches, 'data').at(0) ?? 0];
  const previous =
    core === undefined && result.previous && first.name in result.previous.caches ? result.previous : undefined;
  const values = (read: (of: Report) => number) => ({
    value: read(report),
    before: previous && read(previous),
    format: formatCount,
  });
  const overCores = (read: (of: CoreReport) => number) =>
    values(({ cores }) => sum(cores.filter((_, index) => (core ?? index) === index).map(read)));
  return (
    <>
      <div class="figures">
        <Figure
          label="True sharing"
          {...values((of) => countsFor(of, first, core).sharing.true)}
          note={`${first.name} misses`}
        />
        <Figure
          label="False sharing"
          {...values((of) => countsFor(of, first, core).sharing.false)}
          note={`${first.name} misses`}
        />
        <Figure label="Invalidations" {...overCores(({ invalidations }) => invalidations)} note="lines lost" />
        <Figure label="Transfers" {...overCores(({ transfers }) => transfers)} note="core to core" />
      </div>
      {shown && (
        <Card
          title="Lines that cores fight over"
          hint={`${shown.total > shown.lines.length ? `Top ${shown.lines.length} of ` : ''}${counted(shown.total, 'line')} · R read, W written`}
          empty={shown.total === 0 && 'No line changed hands.'}
        >
          {shown.lines.map((line) => (
            <SharedLine key={line.label} line={line} bytesPerCell={shown.bytesPerCell} coreIds={shown.coreIds} />
          ))}
        </Card>
      )}
      {report.coherence && <ProtocolCounts coherence={report.coherence} />}
    </>
  );
}

function ProtocolCounts({ coherence }: { coherence: CoherenceReport }) {
  const transitions = coherence.transitions.map(({ from, to, count }) => ({ label: `${from} → ${to}`, count }));
  const empty = coherence.messages.total === 0 && transitions.length === 0 && 'The protocol had nothing to do.';
  return (
    <div class="pair">
      <Card title="Messages" hint={describeProtocol(coherence)} empty={empty}>
        <Counts rows={messageCounts(coherence)} />
      </Card>
      <Card title="State changes" hint="All cores" empty={empty}>
        <Counts rows={transitions.sort((a, b) => b.count - a.count)} />
      </Card>
    </div>
  );
}

function Counts({ rows }: { rows: { label: string; count: number }[] }) {
  const most = Math.max(...rows.map(({ count }) => count));
  return (
    <table>
      <tbody>
        {rows.map(({ label, count }) => (
          <tr key={label}>
            <td>{capitalised(label)}</td>
            <td class="widest">
              <div class="bar">
                <span class="fill accent" style={{ width: `${(100 * count) / most}%` }} />
              </div>
            </td>
            <td class="number">{formatCount(count)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
