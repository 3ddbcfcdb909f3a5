// Which line of an earlier report a line is, across an edit. A report has only the lines that ran.
import { distance } from 'fastest-levenshtein';
import { grouped, Pairing } from './baseline-pairing';
import type { SourcePlace } from './report';

type Line = SourcePlace & { text: string };

/** The lines of a file or of a function, from the top. */
interface Group {
  file: string;
  name: string;
  lines: Line[];
  texts: Set<string>;
}

/** A renamed file or function keeps this share of its lines, and an edited line this share of its text. */
const LEAST_KEPT = 0.5;
const LEAST_ALIKE = 0.7;
/** A line that is next to the same neighbours need not be so alike. */
const NEIGHBOUR_BONUS = 0.15;

export const functionKey = (place: SourcePlace): string => JSON.stringify([place.file, place.function]);

const codeOf = ({ text }: Line) => text.replace(/\s/g, '');

export interface Matches<Item> {
  lines: Map<Item, Item>;
  /** Both sides are a `functionKey`. */
  functions: Map<string, string>;
}

export function matchLines<Item extends Line>(now: Item[], before: Item[]): Matches<Item> {
  const files = pairFiles(groupsOf(now, fileOf), groupsOf(before, fileOf));
  const functions = pairFunctions(groupsOf(now, functionKey), groupsOf(before, functionKey), files);
  const pairing = new Pairing<Line>();
  functions.forEach((earlier, group) => pairUnchanged(pairing, group.lines, earlier.lines));
  // A line may have moved to another function. A line such as `}` says nothing of where it came from.
  const telling = ({ lines }: Group) => lines.filter((line) => /\w/.test(line.text));
  files.forEach((earlier, group) => pairing.byKey(telling(group), telling(earlier), codeOf, true));
  functions.forEach((earlier, group) => pairEdited(pairing, group.lines, earlier.lines));
  return {
    lines: pairing.earlierOf as Map<Item, Item>,
    functions: new Map(
      Array.from(functions, ([group, earlier]) => [functionKey(group.lines[0]), functionKey(earlier.lines[0])]),
    ),
  };
}

const fileOf = ({ file }: { file: string }) => file;

function groupsOf(all: Line[], keyOf: (line: Line) => string): Group[] {
  const inOrder = [...all].sort((a, b) => a.line - b.line);
  return Array.from(grouped(inOrder, keyOf).values(), (lines) => ({
    file: lines[0].file,
    name: lines[0].function,
    lines,
    texts: new Set(lines.map(codeOf).filter((code) => /\w/.test(code))),
  }));
}

function shareKept({ texts }: Group, earlier: Group): number {
  const kept = [...texts].filter((text) => earlier.texts.has(text)).length;
  return kept / Math.max(1, texts.size, earlier.texts.size);
}

/** How many of the last parts of two paths agree. */
function sharedEnding(first: Group, second: Group): number {
  const [parts, others] = [first, second].map(({ file }) => file.split(/[/\\]/).reverse());
  const differing = parts.findIndex((part, index) => part !== others[index]);
  return differing < 0 ? parts.length : differing;
}

function pairFiles(now: Group[], before: Group[]): Map<Group, Group> {
  const pairing = new Pairing<Group>();
  pairing.byKey(now, before, fileOf);
  pairing.byLikeness(now, before, sharedEnding, 1);
  pairing.byLikeness(now, before, shareKept, LEAST_KEPT);
  if (now.length === 1 && before.length === 1) pairing.add(now[0], before[0]);
  return pairing.earlierOf;
}

function pairFunctions(now: Group[], before: Group[], files: Map<Group, Group>): Map<Group, Group> {
  const pairing = new Pairing<Group>();
  const [inFile, wasInFile] = [grouped(now, fileOf), grouped(before, fileOf)];
  const sides = Array.from(files, ([{ file }, earlier]) => [inFile.get(file) ?? [], wasInFile.get(earlier.file) ?? []]);
  for (const [own, earlier] of sides) pairing.byKey(own, earlier, ({ name }) => name);
  for (const [own, earlier] of sides) pairing.byLikeness(own, earlier, shareKept, LEAST_KEPT);
  pairing.byKey(now, before, ({ name }) => name, true);
  return pairing.earlierOf;
}

/** The nearest paired lines around a line, by their numbers in the earlier report, and how far away they are. */
type Neighbours = Record<'above' | 'below', { line: number; gap: number }>;

function neighboursOf(pairing: Pairing<Line>, sides: Line[][]): (line: Line) => Neighbours {
  function nearest(lines: Line[]): [Line, Neighbours['above']][] {
    let last: Line | undefined;
    return lines.map((each) => {
      if (pairing.isPaired(each)) last = each;
      const line = last ? (pairing.earlierOf.get(last) ?? last).line : 0;
      return [each, { line, gap: each.line - (last ?? lines[0]).line }];
    });
  }
  const above = new Map(sides.flatMap(nearest));
  const below = new Map(sides.flatMap((lines) => nearest([...lines].reverse())));
  const none = { line: 0, gap: 0 };
  return (line) => ({ above: above.get(line) ?? none, below: below.get(line) ?? none });
}

function pairUnchanged(pairing: Pairing<Line>, now: Line[], before: Line[]): void {
  pairing.byKey(now, before, codeOf, true);
  // One of several lines that read alike has come or gone. Their neighbours tell which.
  const around = neighboursOf(pairing, [now, before]);
  const places: ((neighbours: Neighbours) => unknown)[] = [
    ({ above }) => above,
    ({ below }) => below,
    ({ above }) => above.line,
    ({ below }) => below.line,
    () => 0,
  ];
  for (const placeOf of places)
    pairing.byKey(now, before, (line) => JSON.stringify([codeOf(line), placeOf(around(line))]));
}

function pairEdited(pairing: Pairing<Line>, now: Line[], before: Line[]): void {
  const around = neighboursOf(pairing, [now, before]);
  function likeness(line: Line, earlier: Line): number {
    const [code, other] = [codeOf(line), codeOf(earlier)];
    const shared = (['above', 'below'] as const).filter(
      (side) => around(line)[side].line === around(earlier)[side].line,
    );
    return 1 - distance(code, other) / Math.max(1, code.length, other.length) + shared.length * NEIGHBOUR_BONUS;
  }
  pairing.byLikeness(now, before, likeness, LEAST_ALIKE);
  // What is left was rewritten, if it is in the very place of another line.
  const between = neighboursOf(pairing, [now, before]);
  for (const side of ['above', 'below'] as const) {
    pairing.byKey(now, before, (line) => {
      const neighbours = between(line);
      return JSON.stringify([neighbours.above.line, neighbours.below.line, neighbours[side].gap]);
    });
  }
}
