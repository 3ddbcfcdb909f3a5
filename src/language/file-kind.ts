import { configOutline, keysOf } from '../config/schema/outline';

export function hasConfigName(file: string): boolean {
  return /\.(ya?ml|json|xml)$/i.test(file);
}

export function looksLikeXmlConfig(head: string): boolean {
  return /^\s*<simulator[\s>]/.test(head.slice(0, 4096).replace(/<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^>]*>/g, ''));
}

/** Tells a config from a trace by the start of its text. */
export function looksLikeConfig(head: string): boolean {
  const keys = [...keysOf(configOutline()).keys()].join('|');
  return looksLikeXmlConfig(head) || new RegExp(`^[ \\t{]*["']?(${keys})["']?[ \\t]*:`, 'm').test(head.slice(0, 4096));
}
