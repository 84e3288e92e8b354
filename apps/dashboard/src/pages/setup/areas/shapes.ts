import type { Place } from '@tagrange/contract';
import type { Fixtures } from '../../../floor/room';
import { changeLayout, layout } from '../../../state/layout';

/** A zone or a gate, which the editor treats alike. `section` is its list in the layout. */
export interface Shape {
  section: 'zones' | 'gates';
  name: string;
  pointsM: Place[];
}

export const NOUNS = { zones: 'zone', gates: 'gate' };

export function storedShapes(): Shape[] {
  const { zones, gates } = layout().settings;
  return [
    ...zones.map(({ name, polygonM }): Shape => ({ section: 'zones', name, pointsM: polygonM })),
    ...gates.map(({ name, lineM }): Shape => ({ section: 'gates', name, pointsM: lineM })),
  ];
}

export function isSame(a: Omit<Shape, 'pointsM'> | undefined, b: Shape): boolean {
  return a?.section === b.section && a.name === b.name;
}

export function drawn(shapes: Shape[]): Pick<Fixtures, 'zones' | 'gates'> {
  const of = (wanted: Shape['section']): Shape[] => shapes.filter(({ section }) => section === wanted);
  return {
    zones: of('zones').map(({ name, pointsM }) => ({ name, polygonM: pointsM })),
    gates: of('gates').map(({ name, pointsM: [fromM, toM] }) => ({ name, lineM: [fromM, toM] })),
  };
}

export function storeShape({ section, name, pointsM }: Shape): Promise<void> {
  return changeLayout({ [section]: [{ name, [section === 'zones' ? 'polygonM' : 'lineM']: pointsM }] });
}

/** Two points of a zone are the opposite corners of a rectangle. */
export function outlineOf({ section, pointsM }: Shape): Place[] {
  if (section === 'gates' || pointsM.length !== 2) return pointsM;
  const [[x1, y1], [x2, y2]] = pointsM;
  return [
    [x1, y1],
    [x2, y1],
    [x2, y2],
    [x1, y2],
  ];
}
