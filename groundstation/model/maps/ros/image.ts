/** A picture in shades of grey. Row 0 is the top. */
export interface GreyImage {
  columns: number;
  rows: number;
  /** The level of white; black is 0. */
  white: number;
  /** Undefined where the pixel is not fully opaque. */
  level(column: number, row: number): number | undefined;
}
