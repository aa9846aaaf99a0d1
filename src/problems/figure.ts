/** A plot as plain data, which a result or a claim can carry and a report draws. */

/** One curve of a figure. A NaN in `x` or `y` lifts the pen. */
export interface Curve {
  /** Curves with one label share their colour and their entry in the legend, as paths or contours do. */
  readonly label: string;
  /** The abscissa of each point. */
  readonly x: readonly number[];
  /** The ordinate of each point; it lines up with `x`. */
  readonly y: readonly number[];
  /** The default is a line with markers. `line`, `dashed` and `dotted` have none. */
  readonly style?: "line" | "dashed" | "dotted" | "points";
}

/** A grid of equal cells, coloured by their values. */
export interface HeatMap {
  /** The quantity that the colours show. */
  readonly label: string;
  /** The ends of the colour scale. Zero has no colour, and negative values have a hue of their own. */
  readonly range: readonly [number, number];
  /** The left and the right edge of the grid. */
  readonly x: readonly [number, number];
  /** The bottom and the top edge of the grid. */
  readonly y: readonly [number, number];
  /** Rows of cells, from the bottom up. NaN marks a cell without a value. */
  readonly values: readonly (readonly number[])[];
}

/** Curves on common axes, or a heat map. */
export interface Figure {
  /** Its heading, as plain text. */
  readonly title: string;
  /** What the reader should see in it, in whole sentences. */
  readonly caption?: string;
  /** The horizontal axis, which is linear unless `log` is set. */
  readonly x: { readonly label: string; readonly log?: boolean };
  /** The vertical axis, likewise. */
  readonly y: { readonly label: string; readonly log?: boolean };
  /** A unit has the same length on both axes, which must be linear. */
  readonly equalAxes?: boolean;
  /** It may be empty if there is a heat map. */
  readonly curves: readonly Curve[];
  /** Fills the axes, which must be linear, beneath any curves. */
  readonly heat?: HeatMap;
}
