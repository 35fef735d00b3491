/** Seeded choices. The same seed and the same calls give the same answers. */
export function drawsOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  function below(count) {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return (Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b) >>> 8) % count;
  }
  return {
    below,
    between: (least, most) => least + below(most - least + 1),
    oneIn: (count) => below(count) === 0,
    pick: (items) => items[below(items.length)],
    list: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, i) => make(i)),
  };
}
