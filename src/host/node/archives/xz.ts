import { inputError, messageOf } from '../../../base/problem';
import { type Archive, cutShort, damaged, hasMagic } from './archive';

// The decoder's own codes.
const NEEDS_MORE = /error code 8$/;
/** An integrity check, a dictionary size or a filter that it lacks. */
const UNSUPPORTED = /error code [2346]$/;

export const xz: Archive = {
  name: 'xz',
  starts: (head) => hasMagic(head, [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00]),

  async *unpack(pieces) {
    const { XzReadableStream } = await import('xz-decompress');
    const input = { isAbandoned: false, failure: undefined as unknown };
    async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
      const next = input.isAbandoned
        ? undefined
        : await pieces.next().catch((error: unknown) => void (input.failure = error));
      if (next && !next.done) controller.enqueue(next.value);
      else controller.close();
    }
    const output = new XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })).getReader();
    try {
      for (let next; !(next = await output.read()).done;) yield next.value;
    } catch (error) {
      input.failure ??= failureOf(messageOf(error));
    } finally {
      // Cancelling would free the decoder's memory while it is in use, so starve it instead.
      input.isAbandoned = true;
      while (
        await output.read().then(
          ({ done }) => !done,
          () => false,
        )
      );
    }
    if (input.failure instanceof Error) throw input.failure;
  },
};

function failureOf(message: string): Error {
  if (UNSUPPORTED.test(message))
    return inputError('archive', 'This xz archive uses options that Hitmap lacks; pipe it in with "xz -dc"');
  return NEEDS_MORE.test(message) ? cutShort('xz') : damaged('xz');
}
