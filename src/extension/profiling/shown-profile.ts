// What a session makes of a program's profile.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { configWith, treeWith } from '../../config/changes';
import type { LoadedConfig } from '../../config/load';
import type { Config } from '../../config/resolve';
import type { SavedProfile } from '../../host/node/workers/saved-profile';
import { costliestFirst } from '../../report/text/source';
import type { PanelProfile, RunStatus } from '../../protocol/panel';
import type { Report, SourceCounts } from '../../report/report';

/** A panel is sent its result again each time that it is shown. */
const MOST_ROWS = 500;

export interface ShownProfile extends SavedProfile {
  /** The config has changed since, and only the stored parts were simulated on the new one. */
  isOfOtherConfig: boolean;
  /** The baseline, if this session has shown it. */
  previous?: Report;
}

export function shownProfile(saved: SavedProfile, config: Config, before: ShownProfile | undefined): ShownProfile {
  const { baseline, timing } = saved.report;
  const isAgain = before?.startedAt === saved.startedAt && before.report.timing === timing;
  const previous = isAgain ? before.previous : before?.report;
  return {
    ...saved,
    isOfOtherConfig: !isDeepStrictEqual(saved.config, config),
    previous: previous?.timing.cycles === baseline?.cycles ? previous : undefined,
  };
}

/** What a profile's stored parts are simulated on: a core for each thread, and no warm-up, as the profile had none. */
export function forStoredParts(profile: SavedProfile | undefined, loaded: LoadedConfig): LoadedConfig {
  if (!profile) return loaded;
  const isShort = loaded.config.machine.coreIds.length < profile.machine.coreIds.length;
  const changes = [...(isShort ? profile.changes : []), { path: ['warmup'], value: 0 }];
  return { ...loaded, tree: treeWith(loaded.tree, changes), config: configWith(loaded.tree, changes) };
}

export const changedSinceProfile = (file: string): RunStatus => ({
  kind: 'outdated',
  reason: `${path.basename(file)} has changed since this profile`,
});

export function warningsOf({ report, newerSources, program }: SavedProfile): string[] {
  const newer = newerSources.slice(0, 1).map((file) => {
    const remedy = 'Build it again, or choose a build task under Options';
    return `${path.basename(file)} is newer than ${path.basename(program)}, so figures may stand on the wrong lines. ${remedy}`;
  });
  return [...newer, ...report.warnings];
}

export function panelProfileOf({ report, previous, isOfOtherConfig }: ShownProfile): PanelProfile {
  const top = <Row extends SourceCounts>(rows: Row[]) => costliestFirst(rows).slice(0, MOST_ROWS);
  const { source, baseline } = report;
  return {
    isOfOtherConfig,
    previous: previous && { ...previous, source: undefined, baseline: undefined },
    report: {
      ...report,
      baseline: baseline && { ...baseline, gone: [] },
      source: source && {
        ...source,
        lines: top(source.lines),
        raw: source.raw && top(source.raw),
        callers: source.callers && top(source.callers),
      },
    },
  };
}
