// The panel's connection to the editor.
import type { FromPanel, ToPanel } from '../src/run/panel-protocol';
import { QueryChannel } from '../src/run/query-channel';

/** Survives the panel being hidden and the window being reloaded. */
export type SavedState = Record<string, unknown>;

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  getState(): SavedState | undefined;
  setState(state: SavedState): void;
};

const editor = acquireVsCodeApi();

export const send = (message: FromPanel): void => editor.postMessage(message);

const queries = new QueryChannel(send);
export const { ask } = queries;

export function listen(onMessage: (message: Exclude<ToPanel, { type: 'reply' }>) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
    if (data.type === 'reply') queries.receive(data);
    else onMessage(data);
  });
  send({ type: 'ready' });
}

export const recall = (key: string): unknown => editor.getState()?.[key];

export const save = (key: string, value: unknown): void => editor.setState({ ...editor.getState(), [key]: value });
