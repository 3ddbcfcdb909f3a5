import { counted, formatBytes, formatCount, formatPercent, ratio } from '../../src/base/words';
import type { Report } from '../../src/report/report';
import { ClassesOverTime } from '../charts/classes-over-time';
import { inCycles } from '../numbers';
import { Card } from '../parts/card';
import { ClassLegend } from '../parts/classes';
import { Figure } from '../parts/figure';
import { Hierarchy } from '../parts/hierarchy';
import type { TabProps } from '../run-model';

const hitRate = ({ trace }: Report) => ratio(trace.hits, trace.hits + trace.misses);
const traffic = ({ memory }: Report) => memory.bytesRead + memory.bytesWritten;
const inPoints = (change: number) => `${Number((change * 100).toPrecision(change < 0.1 ? 2 : 3))} points`;

export function Overview(props: TabProps) {
  const { summary, previous } = props.result;
  const { report } = summary;
  const values = (read: (of: Report) => number | null) => ({ value: read(report), before: previous && read(previous) });
  return (
    <>
      <div class="figures">
        <Figure
          label="Hit rate"
          {...values(hitRate)}
          format={formatPercent}
          formatChange={inPoints}
          isMoreBetter
          note={counted(report.trace.hits, 'hit')}
        />
        <Figure
          label="Misses"
          {...values(({ trace }) => trace.misses)}
          format={formatCount}
          note="records that missed"
        />
        <Figure
          label="Access time"
          {...values(({ timing }) => timing.averageAccessTime)}
          format={inCycles}
          note="on average"
        />
        <Figure label="Memory traffic" {...values(traffic)} format={formatBytes} note="read and written" />
      </div>
      <Card title="Hierarchy" controls={<ClassLegend classes={props.classes} withHits />}>
        <Hierarchy result={props.result} />
      </Card>
      <ClassesOverTime {...props} isRate />
    </>
  );
}
