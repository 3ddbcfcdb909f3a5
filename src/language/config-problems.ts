import { InputError, type Problem } from '../base/problem';
import { type ConfigHost, loadConfig, type LoadedConfig } from '../config/load';

export interface ConfigCheck {
  loaded?: LoadedConfig;
  problems: Problem[];
}

/** What the editor underlines in a config, and `hitmap check` prints. */
export async function checkConfig(
  file: string,
  host: ConfigHost,
  exists: (file: string) => Promise<boolean>,
): Promise<ConfigCheck> {
  try {
    const loaded = await loadConfig(file, host);
    const { trace } = loaded;
    if (!trace || (await exists(trace.file))) return { loaded, problems: [] };
    const message = 'There is no such trace. The path is relative to the folder of this config';
    return { loaded, problems: [{ severity: 'warning', code: 'missing-trace', message, ...trace.place }] };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
