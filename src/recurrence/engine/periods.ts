import type { Budget } from './budget.js';
import type { Offsets } from './offsets.js';

/**
 * A rule laid over the wall clock, without its end. FREQ and INTERVAL cut time into periods, numbered from the one
 * that holds the start. The instances of a period lie at or after its origin and before the next period's.
 */
export interface Periods {
  /** After this many periods the offsets repeat. */
  readonly cycle: number;
  /** The last period that begins at or before this local time. */
  indexAt(local: number): number;
  origin(index: number): number;
  offsets(index: number, budget: Budget): Offsets;
  /** The next period after an empty one that may hold something, or Infinity. */
  following(index: number, budget: Budget): number;
}
