import { useState } from 'preact/hooks';
import { counted } from '../../src/base/words';
import { KINDS } from '../../src/report/text/phrases';
import type { IndexStatus, ViewerRun } from '../../src/protocol/viewer';
import { link } from './link';

const percent = (progress: number | undefined) => (progress === undefined ? '…' : ` ${Math.floor(progress * 100)}%`);

function describe({ lineCount, isDone, progress, failure }: IndexStatus, run: ViewerRun | undefined): string {
  const status = run?.status;
  const running = status?.kind === 'running' && `simulating${percent(status.progress)}`;
  const stale = status?.kind === 'failed' ? 'the last run failed' : status?.kind === 'outdated' && 'stale';
  return [
    counted(lineCount, 'line'),
    !isDone && `reading${percent(progress)}`,
    failure,
    run?.configName,
    running,
    stale,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function Toolbar({
  index,
  run,
  onGoTo,
}: {
  index: IndexStatus;
  run?: ViewerRun;
  onGoTo: (line: number) => void;
}) {
  const [chosen, setChosen] = useState('');
  const kinds = run?.kinds ?? [];
  const findMiss = (step: 1 | -1) =>
    link.send({
      type: 'findMiss',
      step,
      kinds: kinds.some((kind) => kind === chosen) ? kinds.filter((kind) => kind === chosen) : undefined,
    });

  function onLineKey({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const line = Number(currentTarget.value.replace(/[,\s]/g, ''));
    if (key === 'Enter' && Number.isInteger(line) && line > 0) onGoTo(line);
  }

  return (
    <div class="toolbar">
      <div class="buttons">
        <button class="action" onClick={() => link.send({ type: 'run' })}>
          Run
        </button>
        <input aria-label="Go to line" placeholder="Go to line" inputMode="numeric" onKeyDown={onLineKey} />
        {kinds.length > 0 && (
          <>
            <select aria-label="Kind of miss" onChange={({ currentTarget }) => setChosen(currentTarget.value)}>
              <option value="">Any miss</option>
              {kinds.map((kind) => (
                <option key={kind} value={kind}>
                  {KINDS[kind].glyph} {KINDS[kind].label}
                </option>
              ))}
            </select>
            <button class="quiet" aria-label="Previous miss" title="Previous miss" onClick={() => findMiss(-1)}>
              ↑
            </button>
            <button class="quiet" aria-label="Next miss" title="Next miss" onClick={() => findMiss(1)}>
              ↓
            </button>
          </>
        )}
        {run?.canOpenAsText && (
          <button class="link" onClick={() => link.send({ type: 'openAsText' })}>
            Open as text
          </button>
        )}
      </div>
      <span class="muted small" role="status">
        {describe(index, run)}
      </span>
    </div>
  );
}
