// The DRAM of docs/timing.md, a cycle at a time, with a set of busy cycles for each bank and bus.

const cycles = (start, length) => Array.from({ length }, (_, offset) => start + offset);

/** `requests` have an `arrival`, an `address` and `isFetch`. Returns when each one's data has crossed. */
export function referenceDram(
  { banks, interleave, rowSize, command, bank: busy, data, scheduler, page, refresh },
  requests,
) {
  const taken = new Set();
  const openRows = [];
  const ends = [];
  const isFree = (needs) => needs.every((need) => !taken.has(need));
  const needsOf = (bank, start, lengths) =>
    lengths.flatMap((length, index) => [
      ...cycles(start + index * busy, command).map((cycle) => `command ${cycle}`),
      ...cycles(start + index * busy, length).map((cycle) => `bank ${bank} ${cycle}`),
    ]);
  const lastBusy = [];
  function take(bank, needs) {
    for (const need of needs) taken.add(need);
    lastBusy[bank] = Number(needs.findLast((need) => need.startsWith('bank')).split(' ')[2]);
  }

  function plan({ address, ...request }, now) {
    const [bank, row] = [Math.floor(address / interleave) % banks, Math.floor(address / rowSize / banks)];
    const commands = openRows[bank] === row ? 1 : openRows[bank] === undefined ? 2 : 3;
    const onBank = needsOf(bank, now, Array(commands + (page === 'closed' ? 1 : 0)).fill(busy));
    const needs = [...onBank, ...cycles(now + commands * busy, data).map((cycle) => `data ${cycle}`)];
    return { ...request, bank, row, needs, isHit: commands === 1, end: now + commands * busy + data };
  }

  let waiting = requests.map((request, index) => ({ ...request, index }));
  for (let now = 0; waiting.length > 0; now++) {
    if (refresh && now > 0 && now % refresh.every === 0) {
      const bank = (now / refresh.every - 1) % banks;
      const lengths = openRows[bank] === undefined ? [refresh.takes] : [busy, refresh.takes];
      let start = Math.max(now, (lastBusy[bank] ?? -1) + 1);
      while (!isFree(needsOf(bank, start, lengths))) start++;
      take(bank, needsOf(bank, start, lengths));
      openRows[bank] = undefined;
    }
    const queue = waiting
      .filter(({ arrival }) => arrival <= now)
      .sort((a, b) => a.arrival - b.arrival || a.isFetch - b.isFetch);
    const [chosen] = (scheduler === 'fcfs' ? queue.slice(0, 1) : queue)
      .map((request) => plan(request, now))
      .filter(({ bank, needs }) => isFree(needs) && now > (lastBusy[bank] ?? -1))
      .sort((a, b) => b.isHit - a.isHit);
    if (!chosen) continue;
    take(chosen.bank, chosen.needs);
    openRows[chosen.bank] = page === 'closed' ? undefined : chosen.row;
    ends[chosen.index] = chosen.end;
    waiting = waiting.filter(({ index }) => index !== chosen.index);
  }
  return ends;
}
