import { type Archive, cutShort, damaged, hasMagic } from './archive';

const OUTPUT_BYTES = 512 * 1024;

export const gzip: Archive = {
  name: 'gzip',
  starts: (head) => hasMagic(head, [0x1f, 0x8b]),

  async *unpack(pieces) {
    const { createGunzip } = process.getBuiltinModule('node:zlib');
    const { pipeline } = process.getBuiltinModule('node:stream');
    // A failure also reaches the loop below, through the stream.
    const output: AsyncIterable<Uint8Array> = pipeline(
      pieces,
      createGunzip({ chunkSize: OUTPUT_BYTES }),
      () => undefined,
    );
    try {
      for await (const bytes of output) yield new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw code === 'Z_BUF_ERROR' ? cutShort('gzip') : code === 'Z_DATA_ERROR' ? damaged('gzip') : error;
    }
  },
};
