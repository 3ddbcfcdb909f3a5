import { counted } from '../../src/base/words';
import { exclusionsOf } from '../../src/report/phrases';
import type { PanelResult, RunStatus } from '../../src/run/panel-protocol';
import type { SessionStatus } from '../app';
import { send } from '../host';
import { formatDuration } from '../numbers';

export function Header({
  session: { configName, traceName, status },
  result,
}: {
  session: SessionStatus;
  result?: PanelResult;
}) {
  const isRunning = status.kind === 'running';
  return (
    <header>
      {isRunning && <progress aria-label="Simulating" value={status.progress} />}
      <div>
        <h1>
          <button class="link" onClick={() => send({ type: 'openConfig' })}>
            {configName}
          </button>
          {traceName && (
            <>
              <span class="muted"> on </span>
              <button class="link" onClick={() => send({ type: 'openTrace' })}>
                {traceName}
              </button>
            </>
          )}
        </h1>
        {result && <p class="muted">{describeRun(result)}</p>}
      </div>
      <button class="action" onClick={() => send({ type: isRunning ? 'cancel' : 'run' })}>
        {isRunning ? 'Cancel' : 'Run'}
      </button>
    </header>
  );
}

function describeRun({ summary: { report, milliseconds } }: PanelResult): string {
  const { records, format } = report.trace;
  return [
    `${counted(records, 'record')} in ${formatDuration(milliseconds)}`,
    `${format} format`,
    ...exclusionsOf(report),
  ].join(' · ');
}

export function Notices({ status, result }: { status: RunStatus; result?: PanelResult }) {
  return (
    <div role="status" class="notices">
      {status.kind === 'failed' && (
        <div class="notice error">
          <strong>{result ? 'Stale. The figures below are from the last good run.' : 'This cannot run yet.'}</strong>
          {status.problems.map(({ place, message, fix }, index) => (
            <p key={index}>
              <button class="link" onClick={() => send({ type: 'openProblem', index })}>
                {place}
              </button>{' '}
              {message}{' '}
              {fix && (
                <button class="action" onClick={() => send({ type: 'addCores' })}>
                  {fix}
                </button>
              )}
            </p>
          ))}
        </div>
      )}
      {status.kind === 'outdated' && (
        <div class="notice">
          {result && <strong>Stale. </strong>}
          {status.reason}.
        </div>
      )}
      {result?.warnings.map(({ place, message }) => (
        <div class="notice" key={place + message}>
          {place && <strong>{place} </strong>}
          {message}.
        </div>
      ))}
    </div>
  );
}
