import { quoted } from '../base/words';
import type { RecordEntry, TraceFormat } from './format';
import { native } from './formats/native';
import type { Token } from './tokens';

/** Says so if `rival` would read this line differently from `chosen`. One of the two is the native format. */
export function describeDoubt(
  text: string,
  chosen: TraceFormat,
  rival: TraceFormat,
): { token: Token; message: string } | undefined {
  const other = chosen === native ? rival : chosen;
  const doubt = doubtOf(text, other);
  if (!doubt) return undefined;
  const { token, asRead, asNative } = doubt;
  const message =
    `This trace fits both ${other.name}, where ${quoted(token.text)} is ${asRead}, and native, where it is ` +
    `${asNative}. It was read as ${chosen.name}; choose with traceFormat in the config, or with --format`;
  return { token, message };
}

function doubtOf(text: string, format: TraceFormat): RecordEntry['doubt'] {
  if (!format.signature.test(text)) return undefined;
  try {
    const entry = format.readLine(text);
    return entry.type === 'record' ? entry.doubt : undefined;
  } catch {
    return undefined; // A line that one of the two formats refuses is not ambiguous.
  }
}
