export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The aspect ratio of the least square box in a row of this thickness. */
function worstRatio(largest: number, smallest: number, thickness: number): number {
  return Math.max(largest / thickness ** 2, thickness ** 2 / smallest);
}

/**
 * Divides a box in proportion to positive weights, given heaviest first, into boxes that are nearly square: the
 * squarified treemap of Bruls, Huizing and van Wijk.
 */
export function squarify(weights: readonly number[], box: Box): Box[] {
  const scale = (box.width * box.height) / weights.reduce((sum, weight) => sum + weight, 0);
  const areas = weights.map((weight) => weight * scale);
  const boxes: Box[] = [];
  let { x, y, width, height } = box;
  while (boxes.length < areas.length) {
    const isColumn = width >= height;
    const side = isColumn ? height : width;
    const first = boxes.length;
    let end = first + 1;
    let thickness = areas[first] / side;
    for (; end < areas.length; end++) {
      const wider = thickness + areas[end] / side;
      if (worstRatio(areas[first], areas[end], wider) > worstRatio(areas[first], areas[end - 1], thickness)) break;
      thickness = wider;
    }
    let offset = 0;
    for (const area of areas.slice(first, end)) {
      const length = area / thickness;
      boxes.push(
        isColumn
          ? { x, y: y + offset, width: thickness, height: length }
          : { x: x + offset, y, width: length, height: thickness },
      );
      offset += length;
    }
    if (isColumn) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
  }
  return boxes;
}
