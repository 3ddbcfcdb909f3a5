import * as vscode from 'vscode';
import { inputError } from '../../base/problem';
import { type ConfigHost, loadConfig, type LoadedConfig } from '../../config/load';
import type { Config } from '../../config/resolve';
import { editorConfigHost } from '../files';

/** A trace that the user chose for a config. It gives way when the config's own `trace` is changed. */
export interface TraceChoice {
  trace: string;
  insteadOf?: string;
}

/** Which files a config is run from, as of the last time that they could be read. */
export class SessionFiles {
  config: Config | undefined;
  trace: vscode.Uri | undefined;
  /** The URIs of the config, and of those that it extends. */
  configFiles: Set<string>;

  constructor(
    private readonly configUri: vscode.Uri,
    public choice: TraceChoice | undefined,
  ) {
    this.configFiles = new Set([configUri.toString()]);
  }

  choose(trace: vscode.Uri): void {
    [this.trace, this.choice] = [trace, { trace: trace.toString() }];
  }

  async read(): Promise<{ loaded: LoadedConfig; trace: vscode.Uri }> {
    const file = this.configUri.toString();
    const files = (this.configFiles = new Set([file]));
    const host: ConfigHost = {
      ...editorConfigHost,
      readText: (name) => (files.add(name), editorConfigHost.readText(name)),
    };
    const loaded = await loadConfig(file, host);
    const named = loaded.trace?.file;
    this.config = loaded.config;
    if (this.choice) this.choice.insteadOf ??= named ?? '';
    if (this.choice?.insteadOf !== (named ?? '') || this.choice.trace === named) this.choice = undefined;

    const trace = this.choice?.trace ?? named;
    this.trace = trace === undefined ? undefined : vscode.Uri.parse(trace);
    if (!this.trace)
      throw inputError('no-trace', 'There is no trace to run. Add "trace: FILE" to the config', { file });
    return { loaded, trace: this.trace };
  }
}
