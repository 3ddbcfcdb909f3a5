// The layout is that of RFC 8878. The decoder checks neither where a file ends nor its checksums, so this does.
import { LIMITS } from '../../../base/limits';
import { inputError } from '../../../base/problem';
import { formatBytes } from '../../../base/words';
import { type Archive, cutShort, damaged, hasMagic } from './archive';
import { ByteQueue } from './byte-queue';

const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
const RUN_BLOCK = 1;
const SKIPPED_AT_ONCE = 65_536;

const isSkippable = (head: Uint8Array) => head[0] >> 4 === 5 && hasMagic(head, [0x2a, 0x4d, 0x18], 1);
const littleEndian = (bytes: Uint8Array) => bytes.reduceRight((value, byte) => value * 256 + byte, 0);

export const zstd: Archive = {
  name: 'zstd',
  starts: (head) => hasMagic(head, MAGIC) || isSkippable(head),

  async *unpack(pieces) {
    const [{ Decompress }, xxhash] = await Promise.all([import('fzstd'), import('xxhash-wasm')]);
    const hashes = await xxhash.default();
    const input = new ByteQueue(pieces);
    while (await skipToFrame(input)) {
      const { header, hasChecksum } = await readHeader(input);
      const [hash, output] = [hashes.create64(), new Array<Uint8Array>()];
      const decoder = new Decompress((bytes) => output.push(bytes));
      const decode = (bytes: Uint8Array, isLast = false) => {
        try {
          decoder.push(bytes, isLast);
        } catch {
          throw damaged('zstd');
        }
      };
      decode(header);
      // A block at a time, since a few bytes may stand for very many.
      for (let isLast = false; !isLast;) {
        const block = littleEndian(await input.peek(3));
        isLast = (block & 1) === 1;
        const length = 3 + (((block >> 1) & 3) === RUN_BLOCK ? 1 : block >> 3);
        const bytes = await takeWhole(input, length + (isLast && hasChecksum ? 4 : 0));
        decode(bytes, isLast);
        for (const piece of hasChecksum ? output : []) hash.update(piece);
        if (bytes.length > length && littleEndian(bytes.subarray(length)) !== Number(BigInt.asUintN(32, hash.digest())))
          throw damaged('zstd');
        yield* output.splice(0);
      }
    }
  },
};

async function takeWhole(input: ByteQueue, length: number): Promise<Uint8Array> {
  const bytes = await input.take(length);
  if (bytes.length < length) throw cutShort('zstd');
  return bytes;
}

/** False at the end of the file. */
async function skipToFrame(input: ByteQueue): Promise<boolean> {
  while (isSkippable(await input.peek(4))) {
    const length = littleEndian((await takeWhole(input, 8)).subarray(4));
    for (let left = length; left > 0; left -= SKIPPED_AT_ONCE) await takeWhole(input, Math.min(left, SKIPPED_AT_ONCE));
  }
  return !(await input.isAtEnd());
}

async function readHeader(input: ByteQueue): Promise<{ header: Uint8Array; hasChecksum: boolean }> {
  const start = await input.peek(5);
  if (!hasMagic(start, MAGIC.slice(0, start.length))) throw damaged('zstd');
  const flags = start[4];
  const isOneSegment = (flags & 0x20) !== 0;
  const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  const header = await takeWhole(input, 5 + (isOneSegment ? 0 : 1) + dictionaryBytes + sizeBytes);
  const window = isOneSegment
    ? littleEndian(header.subarray(-sizeBytes))
    : 2 ** (10 + (header[5] >> 3)) * (1 + (header[5] & 7) / 8);
  if (window > LIMITS.zstdWindow || dictionaryBytes > 0) {
    const need = dictionaryBytes > 0 ? 'a dictionary' : `a window over the limit of ${formatBytes(LIMITS.zstdWindow)}`;
    throw inputError('archive', `This zstd archive needs ${need}; pipe it in with "zstd -dc"`);
  }
  return { header, hasChecksum: (flags & 4) !== 0 };
}
