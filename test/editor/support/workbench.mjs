// A real VS Code with hitmap.vsix installed, driven as a user would drive it.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { hasDesktop } from '../../../scripts/desktop.mjs';
import { launchDesktop } from './desktop-launch.mjs';
import { launchServer } from './server-launch.mjs';

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'security.workspace.trust.startupPrompt': 'never',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'chat.disableAIFeatures': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  // Git and port forwarding start processes from the extension host, and animations keep a browser with no GPU busy.
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'workbench.reduceMotion': 'on',
  'files.autoSave': 'off',
  'files.simpleDialog.enable': true,
  'window.dialogStyle': 'custom',
};

async function launch(options) {
  if (!hasDesktop()) return launchServer(options);
  return launchDesktop(options).catch((error) => {
    console.warn(`No desktop VS Code could be had (${error.message}); using its server instead.`);
    return launchServer(options);
  });
}

/** `files` maps names to contents, and becomes the open folder. */
export async function openWorkbench({
  files = {},
  settings,
  viewport = { width: 1500, height: 950 },
  scale = 1,
  extensions = [],
  isRestricted = false,
} = {}) {
  const home = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'hitmap-')));
  const folder = path.join(home, 'work');
  for (const created of [folder, `${home}/data/User`]) mkdirSync(created, { recursive: true });
  writeFileSync(`${home}/data/User/settings.json`, JSON.stringify({ ...SETTINGS, ...settings }));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);

  const version = process.env.VSCODE_VERSION ?? '1.139';
  const { page, close } = await launch({
    version,
    home,
    folder,
    viewport,
    scale,
    trustFlags: isRestricted ? [] : ['--disable-workspace-trust'],
    extensions: ['hitmap.vsix', ...extensions].flatMap((vsix) => ['--install-extension', path.resolve(vsix)]),
  });
  page.setDefaultTimeout(30_000);
  await page.locator('.explorer-folders-view').waitFor({ timeout: 90_000 });
  return new Workbench(page, folder, () =>
    close().finally(() => rmSync(home, { recursive: true, force: true, maxRetries: 10 })),
  );
}

class Workbench {
  constructor(page, folder, close) {
    Object.assign(this, { page, folder, close });
  }

  /** Clicks an entry of the list that is open. Only those in view are on the page, so it may have to scroll. */
  async choose(label) {
    const rows = this.page.locator('.quick-input-list .monaco-list-row').filter({ visible: true });
    const entry = rows.filter({ hasText: label }).first();
    for (let attempt = 0; ; attempt++) {
      const wasOpen = (await rows.count()) > 0;
      const failure = await entry.waitFor({ timeout: 1000 }).catch((error) => error);
      if (!failure) return entry.click();
      if (attempt === 60) throw failure;
      if (wasOpen && (await rows.count()) > 0) await this.page.keyboard.press('PageDown');
    }
  }

  async quickOpen(text) {
    const input = this.page.locator('.quick-input-box input');
    await this.page.locator('.command-center-center').click();
    await input.fill(text);
  }

  /** An open list is not refreshed, so while VS Code is still starting this asks again. */
  async pick(prefix, label) {
    const entry = this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();
    for (let attempt = 0; ; attempt++) {
      await this.quickOpen(prefix + label);
      const failure = await entry.click({ timeout: 3000 }).catch((error) => error);
      if (!failure) return;
      if (attempt === 20) throw failure;
      await this.page.keyboard.press('Escape');
    }
  }

  command(title) {
    return this.pick('>', title);
  }

  async open(name) {
    await this.pick('', name);
    await this.page.locator('.editor-group-container.active .tab.active', { hasText: name }).waitFor();
  }

  async closeAll() {
    await this.page.keyboard.press('Escape');
    await this.command('View: Close All Editor Groups');
    const discard = this.page.getByRole('button', { name: "Don't Save" });
    await this.page
      .locator('.tab')
      .first()
      .waitFor({ state: 'detached', timeout: 1500 })
      .catch(() => discard.click());
  }

  async reload() {
    const loaded = this.page.waitForEvent('load');
    await this.command('Developer: Reload Window');
    await loaded;
  }

  editor(name) {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${encodeURIComponent(name)}"]`);
  }

  async goToLine(name, line) {
    await this.page.locator('.tab', { hasText: name }).first().click();
    await this.page.locator('.editor-group-container.active .tab.active', { hasText: name }).waitFor();
    await this.editor(name).and(this.page.locator('.focused')).waitFor();
    await this.quickOpen(`:${line}`);
    await this.page.keyboard.press('Enter');
  }

  /** Types over a line, from its first word on. */
  async replaceLine(name, line, text) {
    await this.goToLine(name, line);
    for (const key of ['End', 'Shift+Home']) await this.page.keyboard.press(key);
    await this.page.keyboard.insertText(text);
  }

  async quickFix(title) {
    await this.page.keyboard.press('ControlOrMeta+.');
    await this.page.locator('.action-widget .monaco-list-row.focused', { hasText: title }).waitFor();
    await this.page.keyboard.press('Enter');
  }

  save() {
    return this.page.keyboard.press('ControlOrMeta+S');
  }

  /** The lines in view by number, each with its text and its annotation, which is CSS content and not text. */
  lines(name) {
    return this.editor(name).evaluate((editor) => {
      const plain = (text) => text.replaceAll('\u00a0', ' ');
      const numbers = new Map(
        [...editor.querySelectorAll('.line-numbers')].map((number) => [
          number.parentElement.style.top,
          number.textContent,
        ]),
      );
      const entries = [...editor.querySelectorAll('.view-lines > .view-line')].map((line) => {
        const contents = [...line.querySelectorAll('span')].flatMap((span) =>
          ['::before', '::after'].map((side) => getComputedStyle(span, side).content),
        );
        const annotation = contents.filter((content) => content.startsWith('"')).map((content) => content.slice(1, -1));
        return [numbers.get(line.style.top), { text: plain(line.textContent), annotation: plain(annotation.join('')) }];
      });
      return Object.fromEntries(entries);
    });
  }

  async annotation(name, line) {
    return (await this.lines(name))[line]?.annotation;
  }

  /** Of the webviews in view, the one made last. */
  get panel() {
    return this.webview(-1);
  }

  /** And the one made first, as a trace is opened before it is run. */
  get viewer() {
    return this.webview(0);
  }

  webview(index) {
    return this.page
      .locator('iframe.webview')
      .filter({ visible: true })
      .nth(index)
      .contentFrame()
      .frameLocator('#active-frame');
  }

  async hover(name, text) {
    await this.editor(name).getByText(text, { exact: true }).first().hover();
    return this.page.locator('.monaco-hover').filter({ visible: true });
  }

  figure(label) {
    return this.panel.locator(`.figure[aria-label="${label}"] b`).textContent();
  }

  showTab(name) {
    return this.panel.getByRole('tab', { name }).click();
  }

  async setTheme(name) {
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder('Color Theme').fill(name);
    await this.choose(name);
  }
}
