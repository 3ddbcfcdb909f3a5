import { Fragment } from 'preact';
import { counted, formatBytes, formatCount, formatPercent, ratio } from '../../src/base/words';
import type { CacheSpec, Machine } from '../../src/engine/machine';
import { MISS_KINDS } from '../../src/engine/result';
import { describeCache, describeProtocol, describeSharing, missesByKind } from '../../src/report/phrases';
import type { CacheCounts } from '../../src/report/report';
import { countsFor, type TabProps } from '../run-model';
import { ClassBar } from './classes';
import { Change } from './figure';

/** The caches from the core down to memory, with the traffic between them. */
export function Hierarchy({ result: { summary, previous }, core }: TabProps) {
  const { machine, report } = summary;
  const levels = [...new Set(machine.caches.map(({ level }) => level))];
  const served = core === undefined ? report.trace : report.cores[core];
  const top =
    core !== undefined
      ? `Core ${machine.coreIds[core]}`
      : report.cores.length > 1
        ? `${report.cores.length} cores`
        : 'Core';
  const before = ({ name }: CacheSpec) => (core === undefined ? previous?.caches[name] : undefined);
  return (
    <div class="hierarchy">
      <div class="end">
        <b>{top}</b>{' '}
        <span class="muted">
          {counted(served.hits + served.misses, 'record')}
          {report.coherence && ` · ${describeProtocol(report.coherence)}`}
        </span>
      </div>
      {levels.map((level, depth) => (
        <div class="level" key={level}>
          {machine.caches
            .filter((spec) => spec.level === level)
            .map((spec) => (
              <div class="stage" key={spec.name}>
                {depth === 0 && <div class="wire short" />}
                <CacheBox spec={spec} machine={machine} counts={countsFor(report, spec, core)} before={before(spec)} />
                <Traffic counts={countsFor(report, spec, core)} />
              </div>
            ))}
        </div>
      ))}
      <div class="end">
        <b>Memory</b>{' '}
        <span class="muted">
          {counted(report.memory.reads, 'read')} · {counted(report.memory.writes, 'write')} ·{' '}
          {counted(machine.memory.latency, 'cycle')}
        </span>
      </div>
    </div>
  );
}

function CacheBox({
  spec,
  machine,
  counts,
  before,
}: {
  spec: CacheSpec;
  machine: Machine;
  counts: CacheCounts;
  before?: CacheCounts;
}) {
  const facts = [
    describeCache(spec),
    `${formatBytes(spec.line)} lines`,
    spec.replacement.toUpperCase(),
    `${formatCount(spec.latency)} cy`,
  ];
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
    </div>
  );
}

function Traffic({ counts: { bytesIn, bytesOut } }: { counts: CacheCounts }) {
  return (
    <div class="traffic small muted">
      <span title="Fetched from the level below">↑ {formatBytes(bytesIn)} in</span>
      <div class="wire" />
      <span title="Written to the level below">↓ {formatBytes(bytesOut)} out</span>
    </div>
  );
}
