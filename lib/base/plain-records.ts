/**
 * Turns `fill` into a constructor of plain objects, which nothing tells apart from a literal's.
 *
 * V8 watches each literal. If one collection finds most of its objects alive, it puts all later ones straight into
 * old space, on fresh pages, however soon they die. That makes `describe` a quarter slower. It leaves `new` alone.
 */
export function plainConstructor<Made, Given extends unknown[]>(
  fill: (this: Made, ...given: Given) => void,
): new (
  ...given: Given
) => Made {
  fill.prototype = Object.prototype;
  return fill as unknown as new (
    ...given: Given
  ) => Made;
}
