// The thread that indexes a file for the paged viewer, and reads its pages.
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../../base/problem';
import type { TraceInput } from '../../../trace/source';
import { askDirectly, replyTo } from '../../../base/query-channel';
import type { FromPager, PagerQueries, ToPager } from '../../../protocol/viewer';
import { LinePager } from '../line-pager';

const PROGRESS_INTERVAL_MS = 150;

const pager = new LinePager();
const send = (message: FromPager) => parentPort?.postMessage(message);

async function open(trace: TraceInput): Promise<void> {
  let reportedAt = 0;
  const failure = await pager
    .index(trace, (progress) => {
      if (Date.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = Date.now();
      send({ type: 'index', lineCount: pager.lineCount, progress, isDone: false });
    })
    .then(() => undefined, messageOf);
  send({ type: 'index', lineCount: pager.lineCount, isDone: true, failure });
}

parentPort?.on('message', (message: ToPager) => {
  if (message.type === 'open') void open(message.trace);
  else if (message.type === 'query') void replyTo(message, askDirectly<PagerQueries>(pager)).then(send);
  else {
    pager.close();
    process.exit(); // In a worker, this ends only the thread.
  }
});
