import { classesToShow } from '../src/report/phrases';
import type { PanelResult } from '../src/run/panel-protocol';
import { useAnswer, useSaved } from './hooks';
import { ask } from './host';
import { Choices } from './parts/choices';
import type { Selection } from './run-model';
import { Misses } from './tabs/misses';
import { Overview } from './tabs/overview';
import { Sets } from './tabs/sets';
import { Timing } from './tabs/timing';

const TABS = { Overview, Sets, Misses, Timing };
type TabName = keyof typeof TABS;

export function Results({ result }: { result: PanelResult }) {
  const { machine, report } = result.summary;
  const [tab, setTab] = useSaved<TabName>('tab', 'Overview');
  const [savedCache, setCache] = useSaved('cache', '');
  const names = machine.caches.map(({ name }) => name);
  const name = names.includes(savedCache) ? savedCache : mostMissing(result);

  // The result travels with its view, so that a tab never draws one run's figures on another's grid.
  const shown = useAnswer(async () => {
    const choice = { cache: names.indexOf(name) };
    const view = await ask('cacheView', choice);
    const selection: Selection = {
      choice,
      name,
      sets: machine.caches[choice.cache].sets,
      counts: report.caches[name],
      view,
    };
    return { result, selection, classes: classesToShow(report) };
  }, [result, name]);

  const Tab = TABS[tab];
  return (
    <>
      <nav>
        <Choices kind="tabs" label="View" options={Object.keys(TABS) as TabName[]} chosen={tab} onChoose={setTab} />
        {names.length > 1 && tab !== 'Timing' && (
          <Choices label="Cache" options={names} chosen={name} onChoose={setCache} />
        )}
      </nav>
      <div class="tab" role="tabpanel" aria-label={tab}>
        {shown && <Tab {...shown} />}
      </div>
    </>
  );
}

/** The top-level cache with the most misses is the likeliest to be of interest. */
function mostMissing({ summary: { machine, report } }: PanelResult): string {
  const top = machine.caches.filter(({ level }) => level === machine.caches[0].level).map(({ name }) => name);
  return top.reduce((best, name) => (report.caches[name].misses >= report.caches[best].misses ? name : best));
}
