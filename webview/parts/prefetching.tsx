import { formatCount, formatPercent, ratio } from '../../src/base/words';
import { describePrefetcher } from '../../src/report/text/phrases';
import type { PrefetchCounts } from '../../src/report/report';
import { countsFor, type TabProps } from '../run-model';
import { Card } from './card';
import { type Share, ShareBar, ShareLegend } from './shares';

const sharesOf = ({ useful, unused, resident }: PrefetchCounts): Share[] => [
  { label: 'used', value: useful, style: 'hit' },
  { label: 'left unused', value: unused, style: 'wasted' },
  { label: 'still waiting', value: resident, style: 'faint' },
];

export function Prefetching({ result: { summary }, core }: TabProps) {
  const rows = summary.machine.caches.flatMap((spec) =>
    spec.prefetch
      ? [
          {
            name: spec.name,
            kind: describePrefetcher(spec.prefetch),
            ...countsFor(summary.report, spec, core).prefetch,
          },
        ]
      : [],
  );
  if (rows.length === 0) return null;
  return (
    <Card title="Prefetching" controls={<ShareLegend shares={sharesOf(rows[0])} />}>
      <div class="scrolls">
        <table>
          <thead>
            <tr>
              <th>Cache</th>
              <th class="number optional">Issued</th>
              <th class="number" title="Prefetches that had to fetch">
                Fills
              </th>
              <th class="wide">What became of them</th>
              <th class="number">Accuracy</th>
              <th class="number">Coverage</th>
              <th class="number">Caused</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row.name}>
                <th scope="row" title={row.kind}>
                  {row.name}
                </th>
                <td class="number optional">{formatCount(row.issued)}</td>
                <td class="number">{formatCount(row.fills)}</td>
                <td class="wide">
                  <ShareBar
                    shares={sharesOf(row)}
                    describe={(value) => `${formatCount(value)} (${formatPercent(ratio(value, row.fills))})`}
                  />
                </td>
                <td class="number">{formatPercent(row.accuracy)}</td>
                <td class="number" title={`${formatCount(row.preventedMisses)} misses removed`}>
                  {formatPercent(row.coverage)}
                </td>
                <td class="number">{formatCount(row.causedMisses)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <dl class="meanings small">
        <div>
          <dt>Accuracy</dt>
          <dd class="muted">The share of fills that were used.</dd>
        </div>
        <div>
          <dt>Coverage</dt>
          <dd class="muted">The share that it removed of the misses with no prefetcher.</dd>
        </div>
        <div>
          <dt>Caused</dt>
          <dd class="muted">Misses that would have hit with no prefetcher.</dd>
        </div>
      </dl>
    </Card>
  );
}
