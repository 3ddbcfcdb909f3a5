import { useEffect, useState } from 'preact/hooks';
import type { PanelResult, ToPanel } from '../src/run/panel-protocol';
import { listen, save } from './host';
import { Header, Notices } from './parts/header';
import { Results } from './results';

export type SessionStatus = Extract<ToPanel, { type: 'status' }>;

export function App() {
  const [session, setSession] = useState<SessionStatus>();
  const [result, setResult] = useState<PanelResult>();
  useEffect(() => {
    listen((message) => {
      if (message.type === 'result') return setResult(message.result);
      save('configUri', message.configUri);
      setSession(message);
    });
  }, []);

  if (!session) return null;
  const { kind } = session.status;
  return (
    <main class={kind === 'failed' || kind === 'outdated' ? 'stale' : undefined}>
      <Header session={session} result={result} />
      <Notices status={session.status} result={result} />
      {result ? <Results result={result} /> : kind === 'running' && <p class="empty">Simulating…</p>}
    </main>
  );
}
