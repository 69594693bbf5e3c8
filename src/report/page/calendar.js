// Non-working time. A calendar lists its shifts up to the end of its first repetition.

const NARROWEST_GAP = 4;

/** The first index at which `isBefore` no longer holds. */
function partitionPoint(items, isBefore) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The shifts that touch [from, to), with a pattern too fine to see given as one long shift. */
function* shiftsIn({ shifts, repeatsFrom, period }, from, to, finest) {
  const after = (time) => partitionPoint(shifts, ([, end]) => end <= time);
  for (let index = after(from); index < shifts.length && shifts[index][0] < to; index++) {
    yield shifts[index];
  }
  const pattern = shifts.slice(after(repeatsFrom));
  if (pattern.length === 0) return;
  if (period <= Math.max(1, finest)) {
    yield [repeatsFrom + period, Infinity];
    return;
  }
  const firstRound = Math.max(1, Math.floor((from - repeatsFrom) / period));
  for (let moved = firstRound * period; repeatsFrom + moved < to; moved += period) {
    for (const [begin, end] of pattern) yield [Math.max(begin, repeatsFrom) + moved, end + moved];
  }
}

/** The closed stretches that are on show and wide enough to see, as pairs of pixels. */
function closedPixels(calendar, scale) {
  const finest = NARROWEST_GAP / scale.pixelsPerPeriod;
  const gaps = [];
  let closedFrom = Math.max(0, scale.from);
  const closeUntil = (time) => {
    if (time - closedFrom >= finest) gaps.push([scale.x(closedFrom), scale.x(time)]);
  };
  for (const [begin, end] of shiftsIn(calendar, closedFrom, scale.to, finest)) {
    closeUntil(Math.min(begin, scale.to));
    closedFrom = Math.max(closedFrom, end);
  }
  closeUntil(scale.to);
  return gaps;
}
