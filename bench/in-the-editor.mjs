// Times what a user waits for, in a real VS Code with the packaged extension.
import { execSync } from 'node:child_process';
import { copyFileSync, createReadStream, existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { openWorkbench } from '../test/editor/support/workbench.mjs';
import { THREE_LEVELS } from './contenders.mjs';
import { TRACE_FOLDER, tracesOf } from './traces.mjs';

const SAMPLES = 15;
/** The viewer waits this long for the pointer to rest before it asks. */
const HOVER_DELAY_MS = 300;

/** From an input event in `source` until the text of `selector` in `target` has changed, by the browser's own clock. */
async function latency({ source, event, target, selector, act }) {
  await source.evaluate(
    (body, type) =>
      body.ownerDocument.defaultView.addEventListener(type, () => (body.dataset.actedAt = Date.now()), true),
    event,
  );
  await target.evaluate((body, watched) => {
    const before = body.querySelector(watched)?.textContent;
    body.changed = new Promise((resolve) => {
      const observer = new body.ownerDocument.defaultView.MutationObserver(() => {
        const now = body.querySelector(watched)?.textContent;
        if (now === undefined || now === before) return;
        observer.disconnect();
        resolve(Date.now());
      });
      observer.observe(body, { subtree: true, childList: true, characterData: true });
    });
  }, selector);
  await act();
  const changedAt = await target.evaluate((body) => body.changed);
  return { changedAt, elapsed: changedAt - Number(await source.getAttribute('data-acted-at')) };
}

async function probeFindings(editor) {
  const file = path.join(editor.folder, 'stall');
  rmSync(file, { force: true });
  await editor.command('Report Longest Stall');
  while (!existsSync(file) || readFileSync(file).length === 0) await sleep(50);
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** From the explorer: Quick Open would block the extension host to start a search. */
const open = (editor, name) => editor.page.getByRole('treeitem', { name }).dblclick();

async function timeSaves(editor) {
  await open(editor, 'small.hitmap.yaml');
  await editor.command('Hitmap: Run Simulation');
  await editor.panel.getByRole('button', { name: 'small.lackey' }).click();
  await editor.editor('small.lackey').and(editor.page.locator('.focused')).waitFor();
  const times = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    await editor.replaceLine('small.hitmap.yaml', 1, `memory: { latency: ${200 + 100 * sample} }`);
    await sleep(700);
    const [source, target] = [editor.page.locator('body'), editor.panel.locator('body')];
    times.push(
      await latency({
        source,
        event: 'keydown',
        target,
        selector: '.figure[aria-label="Access time"] b',
        act: () => editor.save(),
      }),
    );
  }
  return times;
}

async function timeJumps(editor, records) {
  await open(editor, 'large.lackey');
  const { viewer } = editor;
  await viewer.getByRole('button', { name: 'Run' }).click();
  await editor.panel.getByRole('tab', { name: 'Step' }).click({ timeout: 120_000 });
  await editor.panel.getByText('At the start').waitFor();
  await sleep(1000); // Until then VS Code may hand the keyboard to the panel.
  const [steps, hovers] = [[], []];
  for (let sample = 0; sample < SAMPLES; sample++) {
    // Just before a checkpoint is the farthest from one. Going backwards makes each jump start from it.
    const line = Math.floor((records * (SAMPLES - sample)) / SAMPLES / 2 ** 19) * 2 ** 19 - 100;
    const source = viewer.locator('body');
    await viewer.getByLabel('Go to line').fill(String(line));
    await sleep(300);
    steps.push(
      await latency({
        source,
        event: 'keydown',
        target: editor.panel.locator('body'),
        selector: '.card h2',
        act: () => editor.page.keyboard.press('Enter'),
      }),
    );
    const act = () => viewer.locator(`.row[data-line="${line - 5}"] .record`).hover();
    hovers.push(
      (await latency({ source, event: 'mousemove', target: source, selector: '.hover .verdict', act })).elapsed -
        HOVER_DELAY_MS,
    );
    await editor.page.mouse.move(5, 500);
    await viewer.getByRole('tooltip').waitFor({ state: 'detached' });
  }
  return { steps, hovers };
}

export async function inTheEditor() {
  const { lackey } = await tracesOf('matrix');
  const probe = path.resolve(TRACE_FOLDER, 'stall-probe.vsix');
  execSync(`npx vsce package --no-dependencies --allow-missing-repository --skip-license --out "${probe}"`, {
    cwd: 'bench/stall-probe',
  });
  const configFor = (trace) => `memory: { latency: 100 }\ntrace: ${trace}\n${readFileSync(THREE_LEVELS, 'utf8')}`;
  const start = (await text(createReadStream(lackey, { end: 2_000_000 })))
    .split('\n')
    .filter((line) => !line.startsWith('=='));
  const files = {
    'small.hitmap.yaml': configFor('small.lackey'),
    'small.lackey': start.slice(0, 100_000).join('\n'),
    'large.hitmap.yaml': configFor('large.lackey'),
  };

  const editor = await openWorkbench({ files, extensions: [probe], viewport: { width: 1366, height: 768 } });
  try {
    copyFileSync(lackey, path.join(editor.folder, 'large.lackey'));
    await sleep(10_000); // VS Code's own extensions start up.
    await probeFindings(editor);
    const saves = await timeSaves(editor);
    const stalls = [await probeFindings(editor)];
    await editor.closeAll();
    const { steps, hovers } = await timeJumps(editor, 19_000_000);
    stalls.push(await probeFindings(editor));

    const row = (name, times, target) => {
      const sorted = times.map(Math.round).sort((a, b) => a - b);
      return {
        'In the editor': name,
        Median: times.length < SAMPLES ? '' : `${sorted[sorted.length >> 1]} ms`,
        Worst: `${sorted.at(-1)} ms`,
        Target: target && `${target} ms`,
      };
    };
    return [
      row(
        'Save to new figures, 100,000 records',
        saves.map(({ changedAt }, sample) => changedAt - stalls[0].savedAt[sample]),
        300,
      ),
      row(
        'The same, from the key press',
        saves.map(({ elapsed }) => elapsed),
      ),
      row(
        'Step to any line of the matrix trace',
        steps.map(({ elapsed }) => elapsed),
        250,
      ),
      row('Hover on any line of it', hovers, 250),
      row(
        'Extension host running code without a break',
        stalls.map(({ busy }) => busy),
        50,
      ),
      row(
        'The same, with garbage collection and waits for a CPU',
        stalls.map(({ gap }) => gap),
      ),
    ];
  } finally {
    await editor.close();
  }
}
