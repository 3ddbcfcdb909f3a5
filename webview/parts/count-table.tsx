import { formatCount } from '../../src/base/words';
import { countsFor, type TabProps } from '../run-model';
import { Card } from './card';

const COLUMNS = [
  ['Accesses', 'accesses'],
  ['Hits', 'hits'],
  ['Misses', 'misses'],
  ['Evictions', 'evictions'],
  ['Write-backs', 'writebacks'],
] as const;

/** The totals that other simulators print. */
export function CountTable({ result, core }: TabProps) {
  const { machine, report } = result.summary;
  return (
    <Card title="Counts" hint="A record may make several accesses">
      <div class="scrolls">
        <table>
          <thead>
            <tr>
              <th>Cache</th>
              {COLUMNS.map(([heading]) => (
                <th class="number" key={heading}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {machine.caches.map((spec) => (
              <tr key={spec.name}>
                <th scope="row">{spec.name}</th>
                {COLUMNS.map(([, field]) => (
                  <td class="number" key={field}>
                    {formatCount(countsFor(report, spec, core)[field])}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
