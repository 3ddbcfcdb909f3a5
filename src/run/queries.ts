import type { CacheProfile } from '../analysis/cache-profile';
import { EVENT_KINDS } from '../analysis/heat-grid';
import { type MissSite, MissTally } from '../analysis/miss-tally';
import { hexOfHalves } from '../base/address';
import { pathOf } from '../engine/machine';
import { OUTCOME_NAMES, outcomeOf, pieceOf, serverOf } from '../engine/result';
import { SetIndex } from '../engine/set-index';
import type { Inspection } from './inspection';
import { sharingViewOf } from './sharing-view';
import type {
  CacheChoice,
  CacheView,
  CellView,
  GridView,
  LineView,
  QueryArgument,
  RunQueries,
  SharingView,
  SiteView,
  TopSites,
} from './views';

const TOP_SITES = 10;

type Naming = (site: MissSite) => Pick<SiteView, 'label' | 'set' | 'region'>;

/** Answers questions about a finished run. */
export class Queries implements RunQueries {
  constructor(private readonly run: Inspection) {}

  cacheView(choice: CacheChoice): CacheView {
    const profiles = this.profilesOf(choice);
    const { names } = this.run.simulation.regions.map;
    return {
      grid: this.gridOf(profiles),
      lines: this.topLines(profiles),
      regions: topOf(
        profiles.map(({ byRegion }) => byRegion),
        ({ low }) => ({ label: names[low] }),
      ),
      instructions: topOf(
        profiles.map(({ byInstruction }) => byInstruction),
        ({ high, low }) => ({ label: hexOfHalves(high, low) }),
      ),
    };
  }

  cellView({ column, row, events, ...choice }: QueryArgument<'cellView'>): CellView {
    const profiles = this.profilesOf(choice);
    const firstOf = (kinds: number[]) =>
      Math.min(...profiles.flatMap(({ grid }) => kinds.map((kind) => grid.firstLineAt(column, row, kind))));
    const firstLine = [events, [...Array(EVENT_KINDS).keys()]].map(firstOf).find(Number.isFinite) ?? null;
    const { setsPerRow } = profiles[0].grid;
    return { firstLine, rivals: this.topLines(profiles, (set) => Math.floor(set / setsPerRow) === row) };
  }

  sharingView({ core }: QueryArgument<'sharingView'>): SharingView {
    return sharingViewOf(this.run, core);
  }

  lineViews({ lines }: QueryArgument<'lineViews'>): (LineView | null)[] {
    const { outcomes, config } = this.run;
    return lines.map((line) => {
      const fate = outcomes.fateOf(line);
      if (!fate) return null;
      return {
        outcome: OUTCOME_NAMES[outcomeOf(fate.result)],
        cache: pathOf(config.machine.caches, fate.isFetch ? 'instructions' : 'data').at(0) ?? -1,
        server: serverOf(fate.result),
        piece: pieceOf(fate.result),
        cycles: fate.cycles,
        isWarmup: line <= outcomes.lastWarmupLine,
      };
    });
  }

  private profilesOf({ cache, instance }: CacheChoice): CacheProfile[] {
    const profiles = this.run.profiles[cache];
    return instance === undefined ? profiles : [profiles[instance]];
  }

  private gridOf(profiles: CacheProfile[]): GridView {
    const { rows, setsPerRow } = profiles[0].grid;
    const columns = this.run.timeline.columnCount;
    const counts = new Uint32Array(columns * rows * EVENT_KINDS);
    for (const { grid } of profiles) grid.addTo(counts);
    return { columns, rows, setsPerRow, counts };
  }

  private topLines(profiles: CacheProfile[], includesSet?: (set: number) => boolean): TopSites {
    const setIndex = new SetIndex(profiles[0].cache.spec);
    const regions = this.run.simulation.regions.map;
    return topOf(
      profiles.map(({ byLine }) => byLine),
      ({ high, low }) => ({
        label: hexOfHalves(high, low),
        set: setIndex.of(high, low),
        region: regions.nameOf(high, low),
      }),
      includesSet && ((high, low) => includesSet(setIndex.of(high, low))),
    );
  }
}

function topOf(tallies: MissTally[], naming: Naming, includes?: (high: number, low: number) => boolean): TopSites {
  const { sites, total } = MissTally.union(tallies).top(TOP_SITES, includes);
  return {
    total,
    sites: sites.map((site) => ({
      ...naming(site),
      misses: site.misses,
      classes: site.classes,
      firstLine: site.firstLine,
    })),
  };
}
