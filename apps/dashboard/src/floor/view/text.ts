const MAX_LABEL_LENGTH = 24;
const MAX_REMEMBERED = 20_000;

export const LABEL_FONT = '580 12px Inter, system-ui, sans-serif';

const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
const widths = new Map<string, number>();
document.fonts.addEventListener('loadingdone', () => widths.clear());

/** The width in pixels of a label on the map. */
export function textWidth(text: string): number {
  let width = widths.get(text);
  if (width === undefined) {
    if (widths.size > MAX_REMEMBERED) widths.clear();
    ruler.font = LABEL_FONT;
    width = ruler.measureText(text).width;
    widths.set(text, width);
  }
  return width;
}

export function shortLabel(text: string): string {
  const letters = [...text];
  return letters.length > MAX_LABEL_LENGTH ? `${letters.slice(0, MAX_LABEL_LENGTH - 1).join('')}…` : text;
}
