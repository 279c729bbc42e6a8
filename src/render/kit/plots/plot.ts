// Plots as plain data, so that describing a document loads nothing that draws.

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00'];

export const colourOf = (index: number): string => COLOURS[index % COLOURS.length] as string;

export const WORLD_CREDIT = 'Coastlines: Natural Earth (public domain), through world-atlas.';

/** An axis that has no ends of its own is fitted to the plot's values. */
export type Scale =
  /** Ends on round numbers, and holds the values in `holds` too. */
  | {
      readonly kind: 'linear';
      readonly title: string;
      readonly holds?: readonly number[];
      readonly steps?: number;
    }
  /** Holds zero. It is linear unless peaks dwarf the rest, and then logarithmic. */
  | { readonly kind: 'error'; readonly title: string }
  /** Logarithmic, for ratios above 0 and up to 1. */
  | { readonly kind: 'decades'; readonly title: string }
  /** The first name is at 0, the next at 1. */
  | { readonly kind: 'names'; readonly title: string; readonly names: readonly string[] }
  | TimeScale;

/** In POSIX seconds. */
export interface TimeScale {
  readonly kind: 'time';
  readonly from: number;
  readonly to: number;
  readonly leastStepS?: number;
}

export type Point = readonly [x: number, y: number];

export interface LinePlot {
  readonly kind: 'lines';
  readonly x: Scale;
  readonly y: Scale;
  /** A null point breaks the line. */
  readonly series: readonly { readonly name: string; readonly points: readonly (Point | null)[] }[];
  /** Drawn level across the plot. */
  readonly limit?: { readonly name: string; readonly value: number } | undefined;
  readonly isLow?: boolean;
}

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** A thinned series of errors, drawn from the least to the most of each stretch so that no peak is lost. */
export interface BandPlot {
  readonly kind: 'bands';
  readonly x: TimeScale;
  readonly yTitle: string;
  readonly bands: readonly (Stretch & { readonly least: number; readonly most: number })[];
}

/** Square, about the origin, with one scale on both axes. */
export interface ScatterPlot {
  readonly kind: 'scatter';
  readonly xTitle: string;
  readonly yTitle: string;
  readonly points: readonly Point[];
  readonly circle: { readonly name: string; readonly radius: number } | null;
}

export interface BarPlot {
  readonly kind: 'bars';
  readonly xTitle: string;
  readonly yTitle: string;
  readonly names: readonly string[];
  /** Each has a value for each name. They stand side by side, in this order. */
  readonly series: readonly { readonly name: string; readonly values: readonly (number | null)[] }[];
}

export interface Lane {
  readonly name: string;
  readonly colour: string;
  /** A stretch is as tall as its share, from 0 to 1, but never too low to see. */
  readonly stretches: readonly (Stretch & { readonly share: number })[];
}

/** A named lane for each state, the first on top, so that nothing rests on colour. */
export interface StripPlot {
  readonly kind: 'strip';
  readonly x: TimeScale;
  readonly lanes: readonly Lane[];
}

/** In degrees. */
export type Box = Readonly<Record<'south' | 'north' | 'west' | 'east', number>>;

/** Shaded cells under the coastlines, with longitude and latitude as plain axes. */
export interface WorldMap {
  readonly kind: 'map';
  readonly shades: readonly {
    readonly name: string;
    readonly colour: string;
    readonly boxes: readonly Box[];
  }[];
  readonly marker: {
    readonly name: string;
    readonly latitudeDeg: number;
    readonly longitudeDeg: number;
  } | null;
}

export type Plot = LinePlot | BandPlot | ScatterPlot | BarPlot | StripPlot | WorldMap;
