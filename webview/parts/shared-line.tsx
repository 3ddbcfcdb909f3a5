import type { CoreUse } from '../../src/analysis/lines/line-sharing';
import { counted, formatCount } from '../../src/base/words';
import type { SharedLineView } from '../../src/inspect/charts/views';
import { compact } from '../numbers';
import { ClassName } from './classes';
import { LineLink } from './site-table';

const MOST_CORES = 16;

/** Indexed by a cell's value. */
const USES = [
  { style: 'unused', letter: '', words: 'does not use' },
  { style: 'read', letter: 'R', words: 'reads' },
  { style: 'written', letter: 'W', words: 'writes' },
  { style: 'written', letter: 'RW', words: 'reads and writes' },
];

function runsOf(cells: number[]): { start: number; length: number; use: number }[] {
  const starts = cells.flatMap((use, cell) => (cell === 0 || use !== cells[cell - 1] ? [cell] : []));
  return starts.map((start, index) => ({
    start,
    length: (starts.at(index + 1) ?? cells.length) - start,
    use: cells[start],
  }));
}

interface SharedLineProps {
  line: SharedLineView;
  bytesPerCell: number;
  coreIds: string[];
}

/** One contended line: a row for each core, showing the bytes that it reads and writes. */
export function SharedLine({ line, bytesPerCell, coreIds }: SharedLineProps) {
  const busiest = line.uses.toSorted((a, b) => b.writes - a.writes || b.reads - a.reads).slice(0, MOST_CORES);
  const bytes = (line.uses.at(0)?.cells.length ?? 0) * bytesPerCell;
  const marks = Math.min(8, bytes);
  return (
    <div class="shared-line" role="group" aria-label={line.label}>
      <div class="spread">
        <span>
          <code>{line.label}</code>{' '}
          {line.regions.slice(0, 4).map((region) => (
            <span class="tag" key={region}>
              {region}
            </span>
          ))}{' '}
          changed hands <b>{counted(line.handovers, 'time')}</b>, first at <LineLink line={line.firstLine} />
        </span>
        <span class="legend">
          {(['trueSharing', 'falseSharing'] as const)
            .filter((kind) => line[kind] > 0)
            .map((kind) => (
              <span key={kind} class="whole">
                <ClassName name={kind} /> {formatCount(line[kind])}
              </span>
            ))}
        </span>
      </div>
      <div class="byte-map small">
        <span class="muted">Byte</span>
        <div class="byte-scale muted">
          {Array.from({ length: marks }, (_, mark) => (
            <span key={mark}>{(mark * bytes) / marks}</span>
          ))}
        </div>
        <span />
        {busiest
          .sort((a, b) => a.core - b.core)
          .map((use) => (
            <CoreRow key={use.core} use={use} id={coreIds[use.core]} bytesPerCell={bytesPerCell} />
          ))}
      </div>
      {line.uses.length > busiest.length && (
        <p class="small muted">and {counted(line.uses.length - busiest.length, 'less active core')}</p>
      )}
    </div>
  );
}

function CoreRow({
  use: { cells, reads, writes },
  id,
  bytesPerCell,
}: {
  use: CoreUse;
  id: string;
  bytesPerCell: number;
}) {
  return (
    <>
      <span class="whole">Core {id}</span>
      <div class="bytes">
        {runsOf(cells).map(({ start, length, use }) => {
          const label = `Core ${id} ${USES[use].words} bytes ${start * bytesPerCell}–${(start + length) * bytesPerCell - 1}`;
          return (
            <span
              key={start}
              class={USES[use].style}
              style={{ width: `${(100 * length) / cells.length}%` }}
              title={label}
              aria-label={use ? label : undefined}
            >
              {length / cells.length >= USES[use].letter.length / 40 && USES[use].letter}
            </span>
          );
        })}
      </div>
      <span class="number muted whole" title={`${counted(reads, 'read')}, ${counted(writes, 'write')}`}>
        {compact(reads)} R · {compact(writes)} W
      </span>
    </>
  );
}
