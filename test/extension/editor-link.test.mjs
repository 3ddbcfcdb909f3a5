import { expect, onTestFinished, test, vi } from 'vitest';
import { askDirectly, replyTo } from '../../src/base/query-channel';
import { EditorLink } from '../../webview/editor-link';

test('a webview gets the reply to what it asked before it began to listen', async () => {
  const [window, sent] = [new EventTarget(), []];
  vi.stubGlobal('window', window).stubGlobal('acquireVsCodeApi', () => ({ postMessage: (each) => sent.push(each) }));
  onTestFinished(() => vi.unstubAllGlobals());

  const answer = new EditorLink().ask('rows', {});
  const data = await replyTo(sent[0], askDirectly({ rows: () => ['R 0'] }));
  window.dispatchEvent(new MessageEvent('message', { data }));
  expect(await Promise.race([answer, new Promise((resolve) => setImmediate(resolve, 'lost'))])).toEqual(['R 0']);
});
