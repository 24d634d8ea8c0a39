import { enforceLimit, type Limits, resolveLimits } from '../limits.js';
import { Notices } from '../notices.js';
import { NO_PARAMETERS, type Property } from './property.js';
import { kindOf } from './vocabulary.js';

const ITEMS_PER_RULE = 10;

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
  #items = 0;

  constructor(options: ReadOptions = {}) {
    this.limits = resolveLimits(options.limits);
    this.zoneAliases = options.zoneAliases;
  }

  countBytes(size: number): void {
    this.#size += size;
    enforceLimit(this.limits, 'calendarSize', this.#size);
  }

  /** Counted before any is read, so that a flood of tiny lines costs next to nothing. */
  countLines(text: string): void {
    this.#countItems(occurrencesOf('\n', text));
  }

  /** Parameters, listed values and rules take far more memory than the bytes that they are written in. */
  countProperty({ name, parameters, value }: Property): void {
    if (parameters !== NO_PARAMETERS) for (const key in parameters) this.#countItems(parameterCount(parameters[key]));
    const kind = kindOf(name);
    if (kind === 'times' || kind === 'periods' || kind === 'rule') {
      this.#countItems(occurrencesOf(',', value) + occurrencesOf(';', value) + (kind === 'rule' ? ITEMS_PER_RULE : 0));
    }
  }

  countComponent(depth: number): void {
    enforceLimit(this.limits, 'components', ++this.#components);
    enforceLimit(this.limits, 'componentDepth', depth);
  }

  #countItems(count: number): void {
    this.#items += count;
    enforceLimit(this.limits, 'calendarItems', this.#items);
  }
}

function parameterCount(value: string | readonly string[] = ''): number {
  return typeof value === 'string' ? 1 : value.length;
}

function occurrencesOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** A sender's text inside a notice: short, in quotes, and with no control characters. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `"${short.replace(/[\p{Cc}\p{Cs}\u2028\u2029]/gu, '\uFFFD')}"`;
}
