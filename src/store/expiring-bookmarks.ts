// A bookmark that is needed only for a time has its end in its name, so that pruning finds it with no further column.

export const EXPIRING_PREFIX = 'imip:until:';

/** These names sort by their end. With an empty `name`, it is above all that have ended before that time. */
export function expiringName(until: number, name = ''): string {
  return `${EXPIRING_PREFIX}${String(Math.floor(Math.min(Math.max(until, 0), 1e15 - 1))).padStart(15, '0')}:${name}`;
}
