// What the threads that share a line have in it, in the program's terms.
import { hex } from '../../../base/address';
import type { FieldReport, StructUse } from '../../../report/report';
import { fewOf } from '../phrases';
import type { Clash } from './clashes';
import type { DiagnosedProgram } from './program';
import type { Block } from './sample';
import { regionNamed } from './suspects';

/** Where an access falls. */
export interface Spot {
  address: number;
  size: number;
  block?: Block;
  struct?: StructUse;
  /** The address of its struct. */
  element?: number;
  field?: FieldReport;
}

/** How the sharers are told apart, and kept apart. */
export interface SharedParts {
  /** `the fields a and b of pair` */
  description: string;
  remedy: string;
  nameOf(spot: Spot): string;
  /** The bytes around an access that get a line of their own. */
  partOf(spot: Spot): { start: number; length: number } | undefined;
}

export function spotFinder({ sample, report, blockFinder }: DiagnosedProgram): (record: number) => Spot {
  const blockOf = blockFinder();
  return (record) => {
    const [address, size, block] = [sample.addressOf(record), sample.sizes[record], blockOf(record)];
    const { struct, fields } = (block && regionNamed(report, block.name)) ?? {};
    if (!block || !struct) return { address, size, block };
    const offset = (address - block.start) % struct.size;
    const field = fields?.findLast((each) => each.offset <= offset && offset < each.offset + each.size);
    return { address, size, block, struct, element: address - offset, field };
  };
}

export const regionOf = ({ block }: Spot): string => block?.name ?? 'unnamed memory';

/** `clashes` are all within one region, or all between regions that share lines with each other. */
export function sharedPartsOf(clashes: Clash[], spotOf: (record: number) => Spot, isOneLine: boolean): SharedParts {
  const pairs = clashes.map(({ write, miss }) => [spotOf(write), spotOf(miss)]);
  const spots = pairs.flat().sort((a, b) => a.address - b.address);
  const often = (test: (a: Spot, b: Spot) => boolean) =>
    10 * pairs.filter(([a, b]) => test(a, b)).length > pairs.length;
  const [{ block, struct }] = spots;
  const region = regionOf(spots[0]);

  if (often((a, b) => a.block !== b.block)) {
    const names = new Set(spots.map(regionOf));
    const bare = new Set(spots.flatMap((spot) => (spot.block ? [] : [spot.address])));
    return {
      description: names.size > 1 ? fewOf(names) : `separate blocks of ${region}`,
      remedy: names.size > 1 ? `Aligning each of ${fewOf(names)}` : 'Aligning each block',
      nameOf: (spot) => (names.size > 1 ? regionOf(spot) : 'them'),
      partOf: ({ block: own, address, size }) =>
        own
          ? names.has(own.name)
            ? own
            : undefined
          : bare.has(address)
            ? { start: address, length: size }
            : undefined,
    };
  }
  const fields = new Set(spots.flatMap(({ field }) => field ?? []));
  const fieldNames = fewOf([...fields].sort((a, b) => a.offset - b.offset).map(({ name }) => name));
  if (struct && fields.size > 1 && often((a, b) => a.element === b.element && a.field !== b.field)) {
    return {
      description: `the fields ${fieldNames} of ${struct.name}`,
      remedy: `Aligning each of ${fieldNames}`,
      nameOf: ({ field }) => field?.name ?? 'its padding',
      partOf: ({ field, element = 0 }) =>
        field && fields.has(field) ? { start: element + field.offset, length: field.size } : undefined,
    };
  }
  if (struct && !often((a, b) => a.element === b.element)) {
    return {
      description: `${fields.size > 0 ? `${fieldNames} in ` : ''}different elements of ${region}`,
      remedy: `Aligning ${struct.name}`,
      nameOf: ({ field }) => field?.name ?? 'them',
      partOf: (spot) => (regionOf(spot) === region ? { start: spot.element ?? 0, length: struct.size } : undefined),
    };
  }
  // With no type to go by, what one line of source reaches at several addresses is taken for an array.
  if (block && (struct ?? isOneLine)) {
    return {
      description: `different elements of ${fields.size > 0 ? `${fieldNames} in ` : ''}${region}`,
      remedy: 'Aligning each element',
      nameOf: () => 'them',
      partOf: (spot) =>
        regionOf(spot) === region && (!spot.field || fields.has(spot.field))
          ? { start: spot.address, length: spot.size }
          : undefined,
    };
  }
  const addresses = new Set(spots.map(({ address }) => address));
  const labelOf = (spot: Spot) => (spot.block ? String(spot.address - spot.block.start) : hex(BigInt(spot.address)));
  return {
    description: `the data at ${block ? `offsets ${fewOf(spots.map(labelOf))} of ${region}` : fewOf(spots.map(labelOf))}`,
    remedy: 'Aligning each of them',
    nameOf: (spot) => `${block ? 'offset ' : ''}${labelOf(spot)}`,
    partOf: ({ address, size }) => (addresses.has(address) ? { start: address, length: size } : undefined),
  };
}
