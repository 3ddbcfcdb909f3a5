import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../base/problem';
import type { TraceInput } from '../../trace/source';
import { QueryChannel } from '../../base/query-channel';
import type { FromPager, IndexStatus, PagerQueries, ToPager } from '../../protocol/viewer';

/** The editor's side of the thread that pages through one version of one file. */
export class PagerClient {
  readonly queries = new QueryChannel<PagerQueries>((message) => this.send(message));
  private readonly worker = new Worker(path.join(__dirname, 'pager-worker.js'));
  private isDisposed = false;

  constructor(trace: TraceInput, onIndex: (status: IndexStatus) => void) {
    this.worker
      .on('message', (message: FromPager) =>
        message.type === 'reply' ? this.queries.receive(message) : this.isDisposed || onIndex(message),
      )
      .on('error', (error) => onIndex({ type: 'index', lineCount: 0, isDone: true, failure: messageOf(error) }))
      .on('exit', () => this.queries.failAll('The file was closed'));
    this.send({ type: 'open', trace });
  }

  dispose(): void {
    this.isDisposed = true;
    this.send({ type: 'close' });
  }

  private send(message: ToPager): void {
    this.worker.postMessage(message);
  }
}
