import type { CacheProfile } from '../../analysis/misses/cache-profile';
import { EVENT_KINDS } from '../../analysis/timeline/heat-grid';
import { type MissSite, MissTally } from '../../analysis/misses/miss-tally';
import { hexOfHalves } from '../../base/address';
import type { InspectedRun } from '../inspected-run';
import type { ArgumentOf } from '../../base/query-channel';
import { sharingViewOf } from './sharing-view';
import type {
  CacheChoice,
  CacheView,
  ChartQueries,
  GridView,
  RunQueries,
  SharingView,
  SiteView,
  TopSites,
} from './views';

const TOP_SITES = 10;

type Naming = (site: MissSite) => Pick<SiteView, 'label' | 'set' | 'region'>;

/** Answers the charts' questions about a finished run. */
export class ChartAnswers implements ChartQueries {
  constructor(protected readonly run: InspectedRun) {}

  cacheView(choice: CacheChoice): CacheView {
    const profiles = this.profilesOf(choice);
    const { names } = this.run.simulation.regions.map;
    const topOf = (tallyOf: (profile: CacheProfile) => MissTally, naming: Naming) =>
      named(MissTally.union(profiles.map(tallyOf)).top(TOP_SITES)[0], naming);
    return {
      grid: this.gridOf(profiles),
      lines: topOf(({ byLine }) => byLine, this.lineNaming(profiles[0])),
      regions: topOf(
        ({ byRegion }) => byRegion,
        ({ low }) => ({ label: names[low] }),
      ),
      instructions: topOf(
        ({ byInstruction }) => byInstruction,
        ({ high, low }) => ({ label: hexOfHalves(high, low) }),
      ),
    };
  }

  conflictingLines({ row, ...choice }: ArgumentOf<ChartQueries, 'conflictingLines'>): TopSites {
    return this.conflictingLinesByRow(choice)[row];
  }

  conflictingLinesByRow(choice: CacheChoice): TopSites[] {
    const profiles = this.profilesOf(choice);
    const [{ grid, cache }] = profiles;
    const rowOf = (high: number, low: number) => Math.floor(cache.setIndex.of(high, low) / grid.setsPerRow);
    const tops = MissTally.union(profiles.map(({ byLine }) => byLine)).top(TOP_SITES, grid.rows, rowOf);
    return tops.map((top) => named(top, this.lineNaming(profiles[0])));
  }

  sharingView({ core }: ArgumentOf<ChartQueries, 'sharingView'>): SharingView {
    return sharingViewOf(this.run, core);
  }

  cellLine({ column, row, events, ...choice }: ArgumentOf<RunQueries, 'cellLine'>): number | null {
    const grids = this.profilesOf(choice).map(({ grid }) => grid);
    const firstOf = (kinds: number[]) =>
      Math.min(...grids.flatMap((grid) => kinds.map((kind) => grid.firstLineAt(column, row, kind))));
    return [events, [...Array(EVENT_KINDS).keys()]].map(firstOf).find(Number.isFinite) ?? null;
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

  private lineNaming({ cache }: CacheProfile): Naming {
    const regions = this.run.simulation.regions.map;
    return ({ high, low }) => ({
      label: hexOfHalves(high, low),
      set: cache.setIndex.of(high, low),
      region: regions.nameOf(high, low),
    });
  }
}

function named({ sites, total }: { sites: MissSite[]; total: number }, naming: Naming): TopSites {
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
