// The orders in which a save and the check for a reload from disk can meet. A real editor gives them only by chance.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SETTLING_MS } from '../../src/extension/session/file-watching';
import { runOnFileChange } from '../../src/extension/session/run-on-change';

const editor = vi.hoisted(() => ({ on: {}, documents: [] }));

vi.mock('vscode', () => {
  const event = (name) => (listener) => (editor.on[name] = listener);
  return {
    Uri: { joinPath: () => ({}) },
    RelativePattern: class {},
    Disposable: { from: () => ({}) },
    workspace: {
      textDocuments: editor.documents,
      fs: { stat: () => editor.stat() },
      getConfiguration: () => ({ get: () => true }),
      createFileSystemWatcher: () => ({ onDidChange: event('disk'), onDidCreate() {}, onDidDelete() {} }),
      onDidChangeTextDocument: event('edit'),
      onDidSaveTextDocument: event('save'),
    },
  };
});

const STAT_MS = 50;
const uri = { scheme: 'file', toString: () => 'file:///a.hitmap.yaml' };
const document = { uri };
editor.documents.push(document);
let rerun, mtime;

beforeEach(() => {
  vi.useFakeTimers();
  [rerun, mtime] = [vi.fn(), 0];
  editor.stat = () => new Promise((resolve) => setTimeout(() => resolve({ mtime, size: 1 }), STAT_MS));
  const session = { inputs: [uri], dependsOn: () => true, noteChangeOnDisk() {} };
  runOnFileChange({ rerun, sessions: { all: [session], onDidChange: (listener) => listener() } });
});
afterEach(() => vi.useRealTimers());

function edit({ isDirty }) {
  document.isDirty = isDirty;
  editor.on.edit({ document, contentChanges: [{}] });
}

test('a document that is reloaded from disk is run', async () => {
  edit({ isDirty: false });
  await vi.runAllTimersAsync();
  expect(rerun).toHaveBeenCalledOnce();
});

// A save first makes the document clean, and is announced after that.
test.each([
  ['before the check', -20, -10],
  ['across the start of the check', -10, 10],
  ['during the check', 10, 20],
  ['across the end of the check', 10, STAT_MS + 10],
  ['after the check', STAT_MS + 10, STAT_MS + 20],
])('a save %s, which has its own run, gets no second one', async (_, cleanAt, announcedAt) => {
  edit({ isDirty: true });
  setTimeout(() => {
    document.isDirty = false;
    mtime++;
    editor.on.disk(uri);
  }, SETTLING_MS + cleanAt);
  setTimeout(() => editor.on.save(document), SETTLING_MS + announcedAt);
  await vi.runAllTimersAsync();
  expect(rerun).not.toHaveBeenCalled();
});
