import { configOutline, keysOf } from '../config/schema-outline';

export function hasConfigName(file: string): boolean {
  return /\.(ya?ml|json)$/i.test(file);
}

/** Tells a config from a trace by the start of its text. */
export function looksLikeConfig(head: string): boolean {
  const keys = [...keysOf(configOutline()).keys()].join('|');
  return new RegExp(`^[ \\t{]*["']?(${keys})["']?[ \\t]*:`, 'm').test(head.slice(0, 4096));
}
