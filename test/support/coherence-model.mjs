// Cores with one private LRU cache each on a bus, from the protocols' definitions and not from their tables.

export function coherenceRun({ cores, protocol, lines, lineSize }, records) {
  const has = (letter) => protocol === 'dragon' || protocol.includes(letter);
  const all = Array.from({ length: cores }, () => ({
    /** Line to state, least recently used first. */
    states: new Map(),
    seen: new Set(),
    /** For each line lost to a writer, the bytes written by others since. */
    lost: new Map(),
    counts: { invalidations: 0, upgrades: 0, transfers: 0 },
    writebacks: 0,
  }));

  const outcomes = records.map(({ core, operation, address, size }) => {
    const me = all[core];
    const line = Number(address) - (Number(address) % lineSize);
    const bytes = Array.from({ length: size }, (_, offset) => Number(address) + offset);
    const others = all.filter((other) => other !== me && other.states.has(line));
    let state = me.states.get(line);
    let outcome = 'hit';

    if (!state) {
      const written = me.lost.get(line);
      outcome = !me.seen.has(line)
        ? 'cold'
        : !written
          ? 'capacity'
          : bytes.some((byte) => written.has(byte))
            ? 'true'
            : 'false';
      me.seen.add(line);
      me.lost.delete(line);
      for (const other of others.filter(({ states }) => states.get(line) !== 'S')) {
        const isDirty = other.states.get(line) !== 'E';
        if (operation === 'read' || size < lineSize) me.counts.transfers++;
        if (isDirty && !has('o')) other.writebacks++;
        other.states.set(line, isDirty && has('o') ? 'O' : 'S');
      }
      if (me.states.size === lines) {
        const [victim, victimState] = [...me.states][0];
        if (victimState === 'M' || victimState === 'O') me.writebacks++;
        me.states.delete(victim);
      }
      state = others.length === 0 && has('e') ? 'E' : 'S';
    } else if (operation === 'write' && (state === 'S' || state === 'O')) {
      me.counts.upgrades++;
    }

    if (operation === 'write') {
      state = protocol === 'dragon' && others.length > 0 ? 'O' : 'M';
      for (const other of others) {
        if (protocol === 'dragon') other.states.set(line, 'S');
        else {
          other.states.delete(line);
          other.lost.set(line, new Set());
          other.counts.invalidations++;
        }
      }
      for (const { lost } of all) for (const byte of bytes) lost.get(line)?.add(byte);
    }
    me.states.delete(line);
    me.states.set(line, state);
    return outcome;
  });
  return { outcomes, cores: all.map(({ counts }) => counts), instances: all.map(({ writebacks }) => ({ writebacks })) };
}
