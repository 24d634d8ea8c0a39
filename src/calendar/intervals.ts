/** The instants in `[from, to)`. */
export type Interval = readonly [from: number, to: number];

/** The same instants, in order, with those that overlap or touch joined. */
export function unite(intervals: readonly Interval[]): Interval[] {
  const united: [number, number][] = [];
  for (const [from, to] of intervals.filter(([from, to]) => from < to).sort(([one], [other]) => one - other)) {
    const last = united.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else united.push([from, to]);
  }
  return united;
}

/** What lies in none of the intervals. */
export function complement(intervals: readonly Interval[]): Interval[] {
  const united = unite(intervals);
  const starts = [-Infinity, ...united.map(([, to]) => to)];
  return starts
    .map((from, index): Interval => [from, united[index]?.[0] ?? Infinity])
    .filter(([from, to]) => from < to);
}

export function subtract(intervals: readonly Interval[], taken: readonly Interval[]): Interval[] {
  return complement([...complement(intervals), ...taken]);
}
