import { counted, listOf } from '../../base/words';
import type { StructUse } from '../report';

const MOST_NAMED_FIELDS = 6;

/** `main reads only mass: 8 bytes of every 128 in particle. It uses 8 of the 64 bytes of each cache line.` */
export function structText(use: StructUse): string {
  const { name, size, usedFields, usedBytes, usedBytesOfLine, lineSize } = use;
  const fields =
    usedFields.length > MOST_NAMED_FIELDS ? counted(usedFields.length, 'field') : listOf(usedFields, 'and');
  const verb = `${use.function} ${use.isOnlyRead ? 'reads' : 'uses'}`;
  const ofStruct =
    usedBytes < size
      ? `${verb} only ${fields}: ${usedBytes} bytes of every ${size} in ${name}.`
      : `${verb} all ${size} bytes of each ${name}.`;
  return `${ofStruct} It uses ${Number(usedBytesOfLine.toFixed(1))} of the ${lineSize} bytes of each cache line.`;
}
