import type { MissKind } from '../../src/engine/result';
import type { Theme } from '../theme';

const TILE = 6;

/** Strokes within a tile, as x1, y1, x2, y2. They match the `.fill` rules in styles/parts.css. */
const HATCHING: Record<MissKind, number[][]> = {
  cold: [],
  capacity: [[0, TILE, TILE, 0]],
  conflict: [[0, 0, TILE, TILE]],
  trueSharing: [[0, 2.5, TILE, 2.5]],
  falseSharing: [
    [0, TILE, TILE, 0],
    [0, 0, TILE, TILE],
  ],
  inclusion: [[2.5, 0, 2.5, TILE]],
};

/** A class's colour with its hatching, so that it can be told apart without colour. */
export function classFill(name: MissKind, { colorOf }: Theme): CanvasPattern | string {
  return hatched(colorOf(name), HATCHING[name]);
}

export function hatched(color: string, strokes = HATCHING.capacity): CanvasPattern | string {
  const tile = Object.assign(document.createElement('canvas'), { width: TILE, height: TILE });
  const pen = tile.getContext('2d');
  if (!pen) return color;
  pen.fillStyle = color;
  pen.fillRect(0, 0, TILE, TILE);
  pen.strokeStyle = 'rgb(0 0 0 / 0.22)';
  for (const [x1, y1, x2, y2] of strokes) {
    pen.moveTo(x1, y1);
    pen.lineTo(x2, y2);
  }
  pen.stroke();
  return pen.createPattern(tile, 'repeat') ?? color;
}
