import { formatCount, formatPercent, ratio } from '../../src/base/words';
import { cachesAndTlbs } from '../../src/engine/machine';
import { MISS_KINDS } from '../../src/engine/result';
import { lookUpsOf, missesByKind } from '../../src/report/text/phrases';
import { lookUpsFor, type TabProps } from '../run-model';
import { Card } from './card';
import { ClassBar } from './classes';

export function CoreTable({ result: { summary }, selection, core: chosen }: TabProps) {
  const { report, machine } = summary;
  const spec = cachesAndTlbs(machine)[selection.choice.cache];
  const most = Math.max(...lookUpsOf(report, spec.name).instances.map(({ misses }) => misses));
  return (
    <Card title="Cores">
      <div class="scrolls tall">
        <table>
          <thead>
            <tr>
              <th>Core</th>
              <th class="number optional">Records</th>
              <th class="number" title="Records that missed, of all the core’s records">
                Missed
              </th>
              <th class="wide">{spec.name} misses</th>
              <th class="number" title="Lines lost to another core's write">
                Invalidated
              </th>
              <th class="number optional" title="Writes to a line that the core held only to read">
                Upgrades
              </th>
              <th class="number" title="Lines that came from another core">
                Transfers
              </th>
              <th class="number">Cycles</th>
            </tr>
          </thead>
          <tbody>
            {report.cores.map(({ id, records, hits, misses, invalidations, upgrades, transfers, cycles }, core) => (
              <tr key={id} class={core === chosen ? 'chosen' : undefined}>
                <th scope="row">{id}</th>
                <td class="number optional">{formatCount(records)}</td>
                <td class="number">{formatPercent(ratio(misses, hits + misses))}</td>
                <td class="wide">
                  <ClassBar
                    classes={MISS_KINDS.map((kind) => missesByKind(lookUpsFor(report, spec, core))[kind])}
                    scale={most}
                  />
                </td>
                <td class="number">{formatCount(invalidations)}</td>
                <td class="number optional">{formatCount(upgrades)}</td>
                <td class="number">{formatCount(transfers)}</td>
                <td class="number">{formatCount(cycles)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
