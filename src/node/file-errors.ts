import { InputError, inputError, messageOf } from '../base/problem';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'There is no such file or folder',
  ENOTDIR: 'There is no such file or folder',
  EISDIR: 'This is a folder, not a file',
  EACCES: 'Permission is denied',
  EPERM: 'Permission is denied',
  EROFS: 'The disk is read-only',
  ENOSPC: 'The disk is full',
  Z_BUF_ERROR: 'The gzip archive is cut short',
  Z_DATA_ERROR: 'The gzip archive is damaged',
};

/** A failure of the file system, in plain words. */
export function fileError(error: unknown, file: string): InputError {
  if (error instanceof InputError) return error;
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return inputError('file', CAUSES[code] ?? messageOf(error), { file });
}
