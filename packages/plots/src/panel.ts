export type Values = ArrayLike<number>;

export interface Axis {
  label: string;
  /** Default: a round range that holds the marks. */
  range?: [number, number];
  /** Default: round numbers. */
  ticks?: { at: number; text: string }[];
}

interface Style {
  /** Marks with a label appear in the legend. */
  label?: string;
  /** An index into the palette (blue, orange, green, pink, amber, sky), or a neutral. Default 0. */
  colour?: number | 'ink' | 'grey';
}

/** A value that is not finite is left out, and breaks a line or a band. */
export type Mark = Style &
  (
    | { kind: 'points'; x: Values; y: Values; radiusPx?: number }
    | { kind: 'line'; x: Values; y: Values; dashed?: boolean }
    | { kind: 'band'; x: Values; low: Values; high: Values }
    | { kind: 'errorBars'; x: Values; low: Values; high: Values }
  );

export interface Panel {
  title?: string;
  x: Axis;
  y: Axis;
  /** Drawn in order, and clipped to the axes. */
  marks: Mark[];
  /** Makes the plotting area a square, for polar views and for estimate against truth. */
  square?: boolean;
}
