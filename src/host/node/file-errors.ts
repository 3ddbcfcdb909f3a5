import { InputError, inputError, messageOf } from '../../base/problem';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'There is no such file or folder',
  ENOTDIR: 'There is no such file or folder',
  EISDIR: 'This is a folder, not a file',
  EACCES: 'Permission is denied',
  EPERM: 'Permission is denied',
  EROFS: 'The disk is read-only',
  ENOSPC: 'The disk is full',
  EPIPE: 'Its reader has closed the pipe',
  EDQUOT: 'The disk quota is used up',
  EFBIG: 'The file would be larger than the system allows',
  ELOOP: 'This link leads back to itself',
  ENAMETOOLONG: 'This name is too long',
  EIO: 'The disk could not be read or written',
};

/** A failure of the file system, in plain words. */
export function fileError(error: unknown, file: string): InputError {
  if (error instanceof InputError) return new InputError(error.problems.map((problem) => ({ file, ...problem })));
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return inputError('file', CAUSES[code] ?? messageOf(error), { file });
}
