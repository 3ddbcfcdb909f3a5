import { formatBytes, formatCount, formatPercent, ratio } from '../../src/base/words';
import type { Report } from '../../src/report/report';
import { ClassesOverTime } from '../charts/classes-over-time';
import { inCycles } from '../numbers';
import { Card } from '../parts/card';
import { ClassLegend } from '../parts/classes';
import { CoreTable } from '../parts/core-table';
import { Energy, HardwareCost } from '../parts/cost';
import { DataCard } from '../parts/data-card';
import { Figure } from '../parts/figure';
import { Findings } from '../parts/findings';
import { Hierarchy } from '../parts/hierarchy';
import { InstructionTable } from '../parts/instruction-table';
import { SourceTables } from '../parts/source-tables';
import type { TabProps } from '../run-model';
import { ProfileOverview } from './profile-overview';

const traffic = ({ memory }: Report) => memory.bytesRead + memory.bytesWritten;
const inPoints = (change: number) =>
  `${change < 0.0001 ? '<0.01' : Number((change * 100).toPrecision(change < 0.1 ? 2 : 3))} points`;

export function Overview(props: TabProps) {
  const { summary, previous, profile } = props.result;
  if (profile) return <ProfileOverview {...props} profile={profile} />;
  const { report } = summary;
  const { core } = props;
  const recordsOf = (of: Report) => (core === undefined ? of.trace : of.cores.at(core));
  const values = (read: (of: Report) => number | null) => ({ value: read(report), before: previous && read(previous) });
  const perRecord = (read: (of: Report) => number | undefined) =>
    values((of) => {
      const records = recordsOf(of);
      return records ? ratio(read(of) ?? 0, records.hits + records.misses) : null;
    });
  return (
    <>
      <div class="figures">
        <Figure
          label="Hit rate"
          {...perRecord((of) => recordsOf(of)?.hits)}
          format={formatPercent}
          formatChange={inPoints}
          isMoreBetter
          note="of records"
        />
        <Figure
          label="Misses"
          {...values((of) => recordsOf(of)?.misses ?? null)}
          format={formatCount}
          note="records that missed"
        />
        <Figure
          label="Access time"
          {...perRecord((of) => (core === undefined ? of.timing : of.cores.at(core))?.memoryCycles)}
          format={inCycles}
          note="on average"
        />
        <Figure
          label="Memory traffic"
          {...values(traffic)}
          format={formatBytes}
          note={core === undefined ? 'read and written' : 'by all cores'}
        />
      </div>
      {report.program && <InstructionTable program={report.program} />}
      <SourceTables report={report}>
        <Findings result={props.result} />
        {report.source && <DataCard report={report} />}
      </SourceTables>
      <Card title="Hierarchy" controls={<ClassLegend classes={props.classes} withHits />}>
        <Hierarchy {...props} />
      </Card>
      {report.cores.length > 1 && <CoreTable {...props} />}
      <ClassesOverTime {...props} isRate />
      <Energy {...props} />
      <HardwareCost {...props} />
    </>
  );
}
