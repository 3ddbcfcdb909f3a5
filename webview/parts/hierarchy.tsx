import { Fragment } from 'preact';
import { counted, formatBytes, formatCount, formatPercent, ratio } from '../../src/base/words';
import type { CacheSpec } from '../../src/engine/machine';
import { MISS_CLASSES } from '../../src/engine/result';
import { describeCache } from '../../src/report/phrases';
import type { CacheCounts } from '../../src/report/report';
import type { PanelResult } from '../../src/run/panel-protocol';
import { ClassBar } from './classes';
import { Change } from './figure';

/** The caches from the core down to memory, with the traffic between them. */
export function Hierarchy({ result: { summary, previous } }: { result: PanelResult }) {
  const { machine, report } = summary;
  const levels = [...new Set(machine.caches.map(({ level }) => level))];
  return (
    <div class="hierarchy">
      <div class="end">
        <b>Core</b> <span class="muted">{counted(report.trace.hits + report.trace.misses, 'record')}</span>
      </div>
      {levels.map((level, depth) => (
        <div class="level" key={level}>
          {machine.caches
            .filter((spec) => spec.level === level)
            .map((spec) => (
              <div class="stage" key={spec.name}>
                {depth === 0 && <div class="wire short" />}
                <CacheBox spec={spec} counts={report.caches[spec.name]} before={previous?.caches[spec.name]} />
                <Traffic counts={report.caches[spec.name]} />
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

function CacheBox({ spec, counts, before }: { spec: CacheSpec; counts: CacheCounts; before?: CacheCounts }) {
  const facts = [
    describeCache(spec),
    `${formatBytes(spec.line)} lines`,
    spec.replacement.toUpperCase(),
    `${formatCount(spec.latency)} cy`,
  ];
  return (
    <div class="cache" role="group" aria-label={spec.name}>
      <div class="spread">
        <h3>{spec.name}</h3>
        <span>
          <b>{formatPercent(ratio(counts.hits, counts.accesses))}</b> <span class="muted">hits</span>
        </span>
      </div>
      <ClassBar hits={counts.hits} classes={MISS_CLASSES.map((name) => counts.classes[name])} />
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
