import { enforceLimit, type Limits, resolveLimits } from '../limits.js';
import { Notices } from '../notices.js';

/** How mail and calendars are read. */
export interface ReadOptions {
  /** Bounds other than the default ones. */
  readonly limits?: Partial<Limits>;
  /** Zone names of your own senders, such as `{ HQ: 'Europe/Berlin' }`, for a TZID that has no VTIMEZONE. */
  readonly zoneAliases?: Readonly<Record<string, string>>;
}

/** What the calendars of one mail share while they are read, so that the limits hold for all of them together. */
export class Reading {
  readonly limits: Limits;
  readonly zoneAliases: ReadOptions['zoneAliases'];
  readonly notices = new Notices();
  #size = 0;
  #components = 0;

  constructor(options: ReadOptions = {}) {
    this.limits = resolveLimits(options.limits);
    this.zoneAliases = options.zoneAliases;
  }

  countBytes(size: number): void {
    this.#size += size;
    enforceLimit(this.limits, 'calendarSize', this.#size);
  }

  countComponent(depth: number): void {
    enforceLimit(this.limits, 'components', ++this.#components);
    enforceLimit(this.limits, 'componentDepth', depth);
  }
}

/** A sender's text inside a notice: short, in quotes, and with no control characters. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `"${short.replace(/[\p{Cc}\p{Cs}\u2028\u2029]/gu, '\uFFFD')}"`;
}
