import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { inputError, type Problem, problemsOf } from '../../base/problem';
import { type ConfigHost, loadConfig } from '../../config/load';
import type { Config } from '../../config/resolve';
import type { Explanation } from '../../inspect/explain/explanation';
import { LineMap } from '../../language/line-map';
import type { Report } from '../../report/report';
import type { RunStatus } from '../../protocol/panel';
import type { WrittenConfig } from '../../protocol/worker';
import type { RunSummary } from '../../inspect/charts/views';
import { editorConfigHost, isImageDocument, isSame, nameOf, openDocumentOf, traceInputOf } from '../files';
import { panelProblemOf } from './problems';
import { WorkerClient } from './worker-client';

/** A run that ends sooner is not shown as running, which would only flicker. */
const QUIET_START_MS = 250;

export interface SessionResult {
  summary: RunSummary;
  config: Config;
  trace: vscode.Uri;
  warnings: Problem[];
  /** The run before, on the same trace. */
  previous?: Report;
  /** The last config on this trace that was different. */
  earlierConfig?: Config;
  /** Edits to the trace since it was read. */
  edits: LineMap;
}

/** A trace that the user chose for a config. It gives way when the config's own `trace` is changed. */
export interface TraceChoice {
  trace: string;
  insteadOf?: string;
}

/** One config, its trace, and the last good result of running them. */
export class Session {
  status: RunStatus = { kind: 'outdated', reason: 'Not run yet' };
  result: SessionResult | undefined;
  /** As of the last run that could read them, whether or not it succeeded. */
  config: Config | undefined;
  trace: vscode.Uri | undefined;
  /** Why the last run failed. */
  problems: Problem[] = [];
  /** Whether the config has changed, or failed to run, since `result`. */
  isConfigStale = false;
  /** Settles once the latest run has read its config. */
  inputsKnown: Promise<unknown> = Promise.resolve();
  /** The config or trace that it is compared with. */
  comparisonTarget: vscode.Uri | undefined;
  private configFiles = new Set<string>();
  private readonly worker = new WorkerClient();
  private attempt = 0;
  private editedInput: vscode.Uri | undefined;
  /** What has been edited since the run under way read its inputs. */
  private sinceStart = { trace: new LineMap(), isConfigEdited: false };

  readonly ask = this.worker.queries.ask;

  constructor(
    readonly configUri: vscode.Uri,
    public choice: TraceChoice | undefined,
    private readonly onChange: (session: Session) => void,
  ) {
    this.configFiles.add(configUri.toString());
  }

  /** The config, those that it extends, and the trace. */
  get inputs(): vscode.Uri[] {
    return [...[...this.configFiles].map((file) => vscode.Uri.parse(file)), ...(this.trace ? [this.trace] : [])];
  }

  get hasProgram(): boolean {
    return this.result?.summary.report.program !== undefined;
  }

  dependsOn(uri: vscode.Uri): boolean {
    return this.inputs.some((input) => isSame(input, uri));
  }

  /** `line` counts from 0, in the trace as it is now. */
  isStaleAt(line: number): boolean {
    return this.isConfigStale || line >= (this.result?.edits.firstEditedLine ?? 0);
  }

  /** Takes and gives lines from 1, in the trace as it is now. */
  async explainNow(line: number, nth?: number): Promise<Explanation | null> {
    const edits = this.result?.edits;
    const original = edits?.originalOf(line - 1);
    const explanation = edits && original !== undefined ? await this.ask('explain', { line: original + 1, nth }) : null;
    if (!edits || !explanation) return null;
    return {
      ...explanation,
      line,
      cause: explanation.cause.map((part) =>
        typeof part === 'string' ? part : { line: edits.currentOf(part.line - 1) + 1 },
      ),
    };
  }

  /** Resolves when this run has ended, however it did. A newer run replaces it. */
  async run(chosenTrace?: vscode.Uri): Promise<void> {
    const attempt = ++this.attempt;
    const isLatest = () => attempt === this.attempt;
    this.sinceStart = { trace: new LineMap(), isConfigEdited: false };
    this.editedInput = undefined;
    const { sinceStart } = this;
    if (chosenTrace) [this.trace, this.choice] = [chosenTrace, { trace: chosenTrace.toString() }];
    this.status = { kind: 'running' };
    const announcement = setTimeout(() => this.onChange(this), QUIET_START_MS);
    try {
      const reading = this.readInputs();
      this.inputsKnown = reading.catch(() => undefined);
      const { config, trace, written } = await reading;
      const input = await traceInputOf(trace);
      // The first parse of a config and the start of a thread are both slow, so let other work in between them.
      if (!this.result) await sleep(10);
      if (!isLatest()) return;
      const onProgress = (progress?: number) => isLatest() && this.setStatus({ kind: 'running', progress });
      const end = await this.worker.run(config, input, onProgress, written);
      if (end.type === 'done') {
        // Even if a newer run has begun, this is now the one that the worker answers for.
        const before = isSame(this.result?.trace, trace) ? this.result : undefined;
        this.result = {
          summary: end.summary,
          warnings: end.warnings,
          config,
          trace,
          previous: before?.summary.report,
          earlierConfig: isDeepStrictEqual(before?.config, config) ? before?.earlierConfig : before?.config,
          edits: sinceStart.trace,
        };
        this.isConfigStale = sinceStart.isConfigEdited || !isLatest();
      }
      if (!isLatest()) this.onChange(this);
      else if (end.type === 'failed') this.fail(end.problems);
      else if (end.type === 'done') this.setStatus(this.statusAtRest());
    } catch (error) {
      if (isLatest()) this.fail(problemsOf(error));
    } finally {
      clearTimeout(announcement);
    }
  }

  compareWith(comparisonTarget: vscode.Uri | undefined): void {
    this.comparisonTarget = comparisonTarget;
    this.onChange(this);
  }

  cancel(): void {
    if (this.status.kind !== 'running') return;
    this.attempt++;
    this.worker.cancel();
    this.isConfigStale = true;
    this.setStatus({ kind: 'outdated', reason: 'The run was cancelled' });
  }

  noteEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0) return;
    // Any edit to a program may change every record.
    if (
      this.configFiles.has(document.uri.toString()) ||
      (isSame(this.trace, document.uri) && isImageDocument(document))
    ) {
      this.editedInput = document.uri;
      this.isConfigStale = this.sinceStart.isConfigEdited = true;
    } else {
      const maps = [
        isSame(this.trace, document.uri) && this.sinceStart.trace,
        isSame(this.result?.trace, document.uri) && this.result?.edits,
      ];
      if (!maps.some(Boolean)) return;
      for (const map of new Set(maps)) if (map) applyChanges(map, document, contentChanges);
    }
    this.setStatus(this.status.kind === 'current' ? this.statusAtRest() : this.status);
  }

  noteChangeOnDisk(uri: vscode.Uri): void {
    // An open trace's edits are followed line by line. Of any other, nothing is known to be as it was.
    if (isSame(this.result?.trace, uri) && !openDocumentOf(uri)) this.result?.edits.forgetAll();
    this.isConfigStale ||= this.configFiles.has(uri.toString());
    if (this.status.kind === 'current') this.setStatus(this.statusAtRest());
  }

  dispose(): void {
    this.attempt++;
    this.worker.dispose();
  }

  private async readInputs(): Promise<{ config: Config; trace: vscode.Uri; written: WrittenConfig }> {
    const file = this.configUri.toString();
    const files = (this.configFiles = new Set([file]));
    const host: ConfigHost = {
      ...editorConfigHost,
      readText: (name) => (files.add(name), editorConfigHost.readText(name)),
    };
    const { config, trace: named, tree, sweep } = await loadConfig(file, host);
    this.config = config;
    if (this.choice) this.choice.insteadOf ??= named?.file ?? '';
    if (this.choice?.insteadOf !== (named?.file ?? '') || this.choice.trace === named?.file) this.choice = undefined;

    const trace = this.choice?.trace ?? named?.file;
    this.trace = trace === undefined ? undefined : vscode.Uri.parse(trace);
    if (!this.trace)
      throw inputError('no-trace', 'There is no trace to run. Add "trace: FILE" to the config', { file });
    return { config, trace: this.trace, written: { tree, sweep } };
  }

  private statusAtRest(): RunStatus {
    const isTraceEdited = this.result && Number.isFinite(this.result.edits.firstEditedLine);
    const edited = this.isConfigStale ? (this.editedInput ?? this.configUri) : isTraceEdited ? this.trace : undefined;
    return edited ? { kind: 'outdated', reason: `${nameOf(edited)} has changed since this run` } : { kind: 'current' };
  }

  private fail(problems: Problem[]): void {
    this.worker.cancel();
    this.problems = problems;
    this.isConfigStale = true;
    this.setStatus({ kind: 'failed', problems: problems.map(panelProblemOf) });
  }

  private setStatus(status: RunStatus): void {
    this.status = status;
    this.onChange(this);
  }
}

function applyChanges(
  map: LineMap,
  document: vscode.TextDocument,
  changes: readonly vscode.TextDocumentContentChangeEvent[],
): void {
  for (const { range, rangeOffset, text } of changes) {
    const after = document.positionAt(rangeOffset + text.length);
    map.apply({
      startLine: range.start.line,
      startColumn: range.start.character,
      endLine: range.end.line,
      endColumn: range.end.character,
      text,
      isAppended: changes.length === 1 && range.isEmpty && after.isEqual(document.lineAt(after).range.end),
    });
  }
}
