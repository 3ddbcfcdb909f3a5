import { type InputError, inputError } from '../../../base/problem';

export interface Archive {
  name: string;
  /** Whether a file that starts so is of this kind. */
  starts(head: Uint8Array): boolean;
  /** It may keep the pieces that it is given. */
  unpack(pieces: AsyncGenerator<Uint8Array>): AsyncIterable<Uint8Array>;
}

export const hasMagic = (head: Uint8Array, magic: Iterable<number>, offset = 0): boolean =>
  [...magic].every((byte, index) => head[offset + index] === byte);

export const cutShort = (name: string): InputError => inputError('archive', `The ${name} archive is cut short`);

export const damaged = (name: string): InputError => inputError('archive', `The ${name} archive is damaged`);
