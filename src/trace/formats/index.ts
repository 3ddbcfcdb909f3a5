import type { TraceFormat } from '../format';
import { din } from './din';
import { jhu } from './jhu';
import { lackey } from './lackey';
import { native } from './native';
import { xdin } from './xdin';

/** Of two formats that fit a trace equally well, the earlier is chosen. */
export const FORMATS: readonly TraceFormat[] = [lackey, din, xdin, jhu, native];

export const FORMAT_NAMES = FORMATS.map((format) => format.name);

export function formatNamed(name: string | undefined): TraceFormat | undefined {
  return FORMATS.find((format) => format.name === name);
}
