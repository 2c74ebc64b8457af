// The widths of a table's columns, in pixels.

/** Tables are laid out for a laptop's window. */
const WINDOW = 1440;
const MARGINS = 45;

/**
 * Gives the width option for a column of names or bars that needs so many pixels. Grafana gives each flexible column an
 * equal share, or its minimum if that is more, which can push the last numbers half out of sight. So the narrowest
 * columns are fixed, until a share is enough for the widest.
 */
export function sizer(span: number, flexible: number[], fixed: number[]) {
  const sum = (widths: number[]) => widths.reduce((total, width) => total + width, 0);
  const [room, widest] = [(span / 24) * WINDOW - MARGINS - sum(fixed), Math.max(...flexible)];
  const fitsFrom = (least: number) => sum(flexible.map((width) => (width < least ? width : widest))) <= room;
  const flexibleFrom = Math.min(widest, ...flexible.filter(fitsFrom));
  return (width: number) => (width < flexibleFrom ? { "custom.width": width } : { "custom.minWidth": width });
}
