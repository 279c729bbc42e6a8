export const fixed = (value: number | null | undefined, decimals = 2): string =>
  value?.toFixed(decimals) ?? '-';

/** Rounded down, so that only a perfect figure reads 100%. */
export const percent = (ratio: number | null | undefined): string =>
  ratio === null || ratio === undefined ? '-' : `${(Math.floor(ratio * 1e5 + 1e-7) / 1e3).toFixed(3)}%`;
