import { counted, formatBytes, formatCount } from '../../src/base/words';
import type { CacheSpec } from '../../src/engine/machine';
import { describeProtocol } from '../../src/report/text/phrases';
import type { CacheCounts } from '../../src/report/report';
import { countsFor, lookUpsFor, type TabProps } from '../run-model';
import { CacheBox } from './cache-box';

const byLevel = (specs: CacheSpec[]) =>
  [...new Set(specs.map(({ level }) => level))].map((level) => specs.filter((spec) => spec.level === level));

/** The caches from the core down to memory, with the traffic between them. */
export function Hierarchy({ result, core }: TabProps) {
  const { summary, previous } = result;
  const { machine, report } = summary;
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
      {machine.tlbs.length > 0 && <Translation {...result} core={core} />}
      {byLevel(machine.caches).map((specs, depth) => (
        <div class="level" key={depth}>
          {specs.map((spec) => (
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
          {machine.memory.dram
            ? `DRAM of ${counted(machine.memory.dram.banks, 'bank')}`
            : counted(machine.memory.latency, 'cycle')}
        </span>
      </div>
    </div>
  );
}

function Translation({ summary: { machine, report }, previous, core }: TabProps['result'] & { core?: number }) {
  const { walks, reads } = report.pageWalks;
  return (
    <div class="translation">
      {byLevel(machine.tlbs).map((specs) => (
        <div class="level" key={specs[0].level}>
          {specs.map((spec) => (
            <div class="stage" key={spec.name}>
              <div class="wire short" />
              <CacheBox
                spec={spec}
                machine={machine}
                counts={lookUpsFor(report, spec, core)}
                before={core === undefined ? previous?.tlbs[spec.name] : undefined}
              />
            </div>
          ))}
        </div>
      ))}
      <div class="traffic small muted">
        <span>
          {counted(walks, 'page walk')}
          {core !== undefined && ' in all'}
        </span>
        <div class="wire" />
        <span>
          {reads > 0
            ? `${counted(reads, 'read')} through the caches`
            : `${formatCount(machine.pageWalk.latency)} cy each`}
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
