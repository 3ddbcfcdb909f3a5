import { Fragment } from 'preact';
import { counted, formatBytes, formatCount, formatDecimal, formatPercent, ratio } from '../../src/base/words';
import type { CacheSpec, Machine } from '../../src/engine/machine';
import { MISS_KINDS } from '../../src/engine/result';
import {
  describeCache,
  describePrefetcher,
  describeSharing,
  describeTlb,
  mechanismsOf,
  missesByKind,
} from '../../src/report/text/phrases';
import type { CacheCounts, LookUpCounts } from '../../src/report/report';
import { ClassBar } from './classes';
import { Change } from './figure';

interface CacheBoxProps {
  spec: CacheSpec;
  machine: Machine;
  counts: CacheCounts | LookUpCounts;
  /** In the run before. */
  before?: LookUpCounts;
}

/** A cache or a TLB in the diagram. */
export function CacheBox({ spec, machine, counts, before }: CacheBoxProps) {
  const shape = machine.tlbs.includes(spec)
    ? [describeTlb(spec)]
    : [describeCache(spec), `${formatBytes(spec.line)} lines`];
  const facts = [...shape, spec.replacement.toUpperCase(), `${formatCount(spec.latency)} cy`, ...mechanismsOf(spec)];
  const tags = [describeSharing(spec, machine), spec.inclusion].filter((tag) => tag && tag !== 'non-inclusive');
  return (
    <div class="cache" role="group" aria-label={spec.name}>
      <div class="spread">
        <h3>
          {spec.name}
          {tags.map((tag) => (
            <span class="tag" key={tag}>
              {tag}
            </span>
          ))}
        </h3>
        <span>
          <b>{formatPercent(ratio(counts.hits, counts.accesses))}</b>{' '}
          <span class="muted" title={`Of ${counted(counts.accesses, 'access', 'accesses')}; a record may make several`}>
            hits
          </span>
        </span>
      </div>
      <ClassBar hits={counts.hits} classes={MISS_KINDS.map((name) => missesByKind(counts)[name])} />
      <div class="spread small">
        <span class="muted">
          {facts.map((fact, index) => (
            <Fragment key={fact}>
              {index > 0 && ' · '}
              <span class="whole">{fact}</span>
            </Fragment>
          ))}
        </span>
        <span class="whole">
          {counted(counts.misses, 'miss', 'misses')}{' '}
          {before && before.misses !== counts.misses && (
            <Change
              by={counts.misses - before.misses}
              format={formatCount}
              title={`${formatCount(before.misses)} in the last run`}
            />
          )}
        </span>
      </div>
      {extrasOf(spec, counts).map(([what, result]) => (
        <div class="spread small extra" key={what}>
          <span class="muted">{what}</span>
          <span>{result}</span>
        </div>
      ))}
    </div>
  );
}

/** Each mechanism, and what it did. */
function extrasOf({ victim, prefetch }: CacheSpec, counts: CacheBoxProps['counts']): [string, string][] {
  const extras: [string, string][] = [];
  if (counts.expectedMisses !== null)
    extras.push(['Over all seeds', `${formatDecimal(counts.expectedMisses)} misses expected`]);
  if (!('prefetch' in counts)) return extras;
  if (victim > 0)
    extras.push([
      `Victim cache of ${counted(victim, 'line')}`,
      `serves ${formatPercent(ratio(counts.victimHits, counts.misses))} of misses`,
    ]);
  if (prefetch) {
    const { accuracy, coverage } = counts.prefetch;
    extras.push([
      `Prefetch: ${describePrefetcher(prefetch)}`,
      `${formatPercent(accuracy)} used, ${formatPercent(coverage)} coverage`,
    ]);
  }
  return extras;
}
