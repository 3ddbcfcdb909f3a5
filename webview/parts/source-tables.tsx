import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount, formatPercent, ratio } from '../../src/base/words';
import { MISS_KINDS } from '../../src/engine/result';
import { missesByKind } from '../../src/report/text/phrases';
import type { SourceCounts, SourcePlace, SourceReport } from '../../src/report/report';
import { mainKindOf, placeText, TOP_FUNCTIONS, TOP_LINES } from '../../src/report/text/source';
import { host } from '../host';
import { Card } from './card';
import { ClassBar, ClassName } from './classes';

const MORE_AT_ONCE = 50;

type Row = SourcePlace & SourceCounts & { text?: string };

/** The lines and functions of a recorded program, by their misses, with `children` between them. */
export function SourceTables({ source, children }: { source: SourceReport | undefined; children: ComponentChildren }) {
  if (!source) return <>{children}</>;
  const [lines, functions] = [source.lines, source.functions].map((rows: Row[]) =>
    rows.filter(({ accesses }) => accesses > 0),
  );
  return (
    <>
      <SourceTable title="Top lines" heading="Line" rows={lines} atFirst={TOP_LINES} />
      {children}
      {functions.length > 1 && (
        <SourceTable title="Top functions" heading="Function" rows={functions} atFirst={TOP_FUNCTIONS} />
      )}
    </>
  );
}

function SourceTable({
  title,
  heading,
  rows,
  atFirst,
}: {
  title: string;
  heading: string;
  rows: Row[];
  atFirst: number;
}) {
  const [shown, setShown] = useState(atFirst);
  const more = (
    <button class="link" onClick={() => setShown(shown + MORE_AT_ONCE)}>
      Show more of {formatCount(rows.length)}
    </button>
  );
  return (
    <Card
      title={title}
      hint="by misses in the first level"
      controls={rows.length > shown ? more : undefined}
      empty={rows.length === 0 && 'No access has a line of source.'}
    >
      <table class="source">
        <thead>
          <tr>
            <th>{heading}</th>
            <th class="number optional">Accesses</th>
            <th class="number">Misses</th>
            <th class="number">Rate</th>
            <th class="wide optional">By class</th>
            <th>Mostly</th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row) => (
            <SourceRow key={`${row.line} ${row.file} ${row.function}`} row={row} scale={rows[0].misses} />
          ))}
        </tbody>
      </table>
    </Card>
  );
}

function SourceRow({ row, scale }: { row: Row; scale: number }) {
  const { file, line, text, accesses, misses } = row;
  const [kind, byKind, region] = [mainKindOf(row), missesByKind(row), row.regions.at(0)?.name];
  return (
    <tr>
      <td class="place">
        <button
          class="link"
          title={`${file}:${line}`}
          disabled={!host.isLive}
          onClick={() => host.send({ type: 'openSource', file, line })}
        >
          {text === undefined ? row.function : placeText(row)}
        </button>
        {text && <code title={text}>{text}</code>}
      </td>
      <td class="number optional muted">{formatCount(accesses)}</td>
      <td class="number">{formatCount(misses)}</td>
      <td class="number">{formatPercent(ratio(misses, accesses))}</td>
      <td class="wide optional">
        <ClassBar classes={MISS_KINDS.map((each) => byKind[each])} scale={scale} />
      </td>
      <td class="cause">
        {kind && <ClassName name={kind} />}
        {region && (
          <span class="tag" title={region}>
            {region}
          </span>
        )}
      </td>
    </tr>
  );
}
