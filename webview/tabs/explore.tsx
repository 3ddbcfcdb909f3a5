import { ComparisonCard } from '../explore/comparison';
import { ReuseCards } from '../explore/reuse';
import { Sweeps } from '../explore/sweeps';
import type { TabProps } from '../run-model';

export function Explore(props: TabProps) {
  return (
    <>
      <Sweeps {...props} />
      <ComparisonCard {...props} />
      <ReuseCards {...props} />
    </>
  );
}
