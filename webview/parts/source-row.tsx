import { formatCount, formatPercent, ratio } from '../../src/base/words';
import { MISS_KINDS } from '../../src/engine/result';
import { changeOf, type Costs, type ProgramTotals, shareOfCost } from '../../src/language/source-costs';
import { briefly } from '../../src/language/source-labels';
import type { CallerReport, SourceLineReport, SourcePlace } from '../../src/report/report';
import { missesByKind } from '../../src/report/text/phrases';
import { mainKindOf, placeText, mainRegionOf, mainViaOf, variableOf } from '../../src/report/text/source';
import { host } from '../host';
import { ClassBar, ClassName } from './classes';
import { Change } from './figure';

/** A line, a call, or with no text, a function. */
export type Row = SourcePlace & Costs & Partial<Pick<SourceLineReport, 'text' | 'via'> & Pick<CallerReport, 'callee'>>;

/** `most` is the cycles lost that fill the bar. */
export function SourceRow({ row, totals, most }: { row: Row; totals: ProgramTotals; most: number }) {
  const { file, line, text, accesses, misses, cyclesLost, callee } = row;
  const [kind, byKind, region] = [mainKindOf(row), missesByKind(row), mainRegionOf(row)];
  const via = mainViaOf(row);
  const through = callee === undefined ? via && `via ${via}` : `calls ${callee}`;
  return (
    <tr>
      <td class="place">
        <div title={`${file}:${line} in ${row.function}`}>
          <button class="link" disabled={!host.isLive} onClick={() => host.send({ type: 'openSource', file, line })}>
            {text === undefined ? row.function : placeText(row)}
          </button>
          {text !== undefined && <span class="muted small"> {row.function}</span>}
        </div>
        {text === undefined ? <div class="muted small">{placeText(row)}</div> : <code title={text}>{text}</code>}
        {through && (
          <div class="muted small" title={through}>
            {through}
          </div>
        )}
      </td>
      <td class="number">
        <div title={`${formatCount(cyclesLost)} cycles`}>
          <b>{briefly(cyclesLost)}</b> <span class="muted share-of">{formatPercent(shareOfCost(row, totals))}</span>
        </div>
        <div class="small">
          <RowChange row={row} />
        </div>
      </td>
      <td class="number" title={`Of ${formatCount(accesses)} accesses`}>
        <div>{formatCount(misses)}</div>
        {accesses > 0 && <div class="muted small">{formatPercent(misses / accesses)} miss</div>}
      </td>
      <td class="wide roomy">
        {kind && (
          <ClassBar classes={MISS_KINDS.map((each) => byKind[each])} scale={misses / (ratio(cyclesLost, most) ?? 1)} />
        )}
      </td>
      <td class="cause">
        {kind ? <ClassName name={kind} /> : row.fetchMisses > 0 && <span class="muted">Fetches</span>}
        {region && (
          <span class="tag" title={region}>
            {variableOf(region)}
          </span>
        )}
      </td>
    </tr>
  );
}

function RowChange({ row }: { row: Row }) {
  const change = changeOf(row);
  if (typeof change !== 'object') return <span class="muted">{change === 'same' ? 'no change' : change}</span>;
  return <Change by={change.by} format={briefly} title={`It lost ${formatCount(change.from)} in the last profile`} />;
}
