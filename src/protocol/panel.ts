// Messages between the editor and the panel.
import type { Change } from '../config/changes';
import type { Comparison } from '../report/comparison';
import type { Report } from '../report/report';
import type { WorkerQueries } from './worker';
import type { QueryMessage, ReplyMessage } from '../base/query-channel';
import type { CacheChoice, CacheView, RunSummary } from '../inspect/charts/views';

export interface PanelProblem {
  place: string;
  message: string;
  /** The label of its quick fix. */
  fix?: string;
}

export type RunStatus =
  | { kind: 'running'; progress?: number }
  | { kind: 'current' }
  /** An input has unsaved changes, or the run was cancelled. */
  | { kind: 'outdated'; reason: string }
  | { kind: 'failed'; problems: PanelProblem[] };

export interface PanelResult {
  summary: RunSummary;
  traceName: string;
  warnings: PanelProblem[];
  /** Whether remedies are tried only when the user asks. */
  findsOnRequest?: boolean;
  /** The run before, on the same trace. */
  previous?: Report;
  /** The cache that the panel was last showing, sent along to save it asking. */
  ready?: { choice: CacheChoice; view: CacheView };
}

export type PanelQueries = WorkerQueries & {
  /** With the config or trace that the user has chosen, if any. */
  comparison(request: object): Promise<Comparison | null>;
};

export interface SessionStatus {
  type: 'status';
  configUri: string;
  configName: string;
  traceName?: string;
  status: RunStatus;
  /** The URI of the config or trace that the run is compared with. */
  comparisonTarget?: string;
}

export type ToPanel =
  | SessionStatus
  | { type: 'result'; result: PanelResult }
  /** Like every line in these messages, it is a line of the trace as it was run. */
  | { type: 'cursor'; line: number }
  | ReplyMessage;

export type FromPanel =
  | { type: 'ready' | 'run' | 'cancel' | 'openConfig' | 'addCores' | 'export' | 'compare' | 'stopComparing' }
  | { type: 'apply'; changes: Change[] }
  | { type: 'openComparedTrace'; line: number }
  | { type: 'openTrace'; line?: number }
  | { type: 'openSource'; file: string; line: number }
  | { type: 'openProblem'; index: number }
  | QueryMessage<PanelQueries>;
