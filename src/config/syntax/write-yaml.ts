import { Document, isMap, isSeq, visit } from 'yaml';
import { coreIdOf } from '../../trace/decode/core-names';
import type { ConfigInput } from '../schema';
import { type ConfigNode, plainValueOf } from './tree';

/** A valid config as tidy YAML, with a line for each cache. Comments are not kept. */
export function writeYaml(tree: ConfigNode): string {
  const config = plainValueOf(tree) as ConfigInput;
  if (Array.isArray(config.cores) && config.cores.every((id, index) => coreIdOf(String(id)) === String(index))) {
    config.cores = config.cores.length;
  }
  for (const [name, cache] of Object.entries(config.caches ?? {})) {
    if (cache?.level !== undefined && name === `L${cache.level}`) delete cache.level;
    if (cache?.replacement) cache.replacement = cache.replacement.toLowerCase();
  }
  const document = new Document(config);
  const caches = document.get('caches');
  visit(document, (_key, node) => {
    if ((isMap(node) || isSeq(node)) && node !== document.contents && node !== caches) node.flow = true;
  });
  return document.toString({ lineWidth: 0 });
}
