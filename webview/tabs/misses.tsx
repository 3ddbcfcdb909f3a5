import { formatCount, formatDecimal, formatPercent } from '../../src/base/words';
import { cachesAndTlbs } from '../../src/engine/machine';
import { MISS_KINDS } from '../../src/engine/result';
import { KINDS, missesByKind } from '../../src/report/text/phrases';
import type { TopSites } from '../../src/inspect/charts/views';
import { ClassesOverTime } from '../charts/classes-over-time';
import { Card } from '../parts/card';
import { ClassBar, ClassName } from '../parts/classes';
import { CountTable } from '../parts/count-table';
import { Prefetching } from '../parts/prefetching';
import { SiteTable } from '../parts/site-table';
import { lookUpsFor, type TabProps } from '../run-model';

export function Misses(props: TabProps) {
  const { name, view, counts } = props.selection;
  const topCard = (plural: string, heading: string, { sites, total }: TopSites) =>
    total > 0 && (
      <Card
        title={`${name} misses by ${heading.toLowerCase()}`}
        hint={total > sites.length ? `Top ${sites.length} of ${formatCount(total)} ${plural}` : undefined}
      >
        <SiteTable heading={heading} sites={sites} misses={counts.misses} />
      </Card>
    );
  return (
    <>
      <ClassTable {...props} />
      <CountTable {...props} />
      <Prefetching {...props} />
      <ClassesOverTime {...props} />
      {topCard('regions', 'Region', view.regions)}
      {topCard('instructions', 'Instruction', view.instructions)}
      {topCard('lines', 'Address', view.lines)}
    </>
  );
}

function ClassTable({ result, classes, core }: TabProps) {
  const { machine, report } = result.summary;
  const hasInstructions = report.trace.instructions > 0;
  return (
    <Card title="Why each cache missed">
      <div class="scrolls">
        <table class={classes.length > 3 ? 'many-classes' : undefined}>
          <thead>
            <tr>
              <th>Cache</th>
              <th class="number optional">Miss rate</th>
              {hasInstructions && (
                <th class="number" title="Misses per thousand instructions">
                  MPKI
                </th>
              )}
              <th class="wide">Share of its misses</th>
              {classes.map((each) => (
                <th class="number" key={each}>
                  <ClassName name={each} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {cachesAndTlbs(machine).map((spec) => {
              const { name } = spec;
              const counts = lookUpsFor(report, spec, core);
              return (
                <tr key={name}>
                  <th scope="row">{name}</th>
                  <td class="number optional">{formatPercent(counts.missRate)}</td>
                  {hasInstructions && <td class="number">{formatDecimal(counts.mpki)}</td>}
                  <td class="wide">
                    <ClassBar classes={MISS_KINDS.map((each) => missesByKind(counts)[each])} />
                  </td>
                  {classes.map((each) => (
                    <td class="number" key={each}>
                      {formatCount(missesByKind(counts)[each])}
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      <dl class="meanings small">
        {classes.map((each) => (
          <div key={each}>
            <dt>
              <ClassName name={each} />
            </dt>
            <dd class="muted">{KINDS[each].meaning}.</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
