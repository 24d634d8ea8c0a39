import { enforceLimit, type Limits } from '../limits.js';

/** What begins a line, a parameter, a listed value or an escape. */
const SEPARATORS = Uint8Array.from({ length: 256 }, (_, byte) => Number('\n,;\\^'.includes(String.fromCharCode(byte))));
const CR = 13;
const LF = 10;
const ITEMS_PER_RULE = 10;
/** Telling which of COUNT and UNTIL comes first means running the rule. */
const ITEMS_PER_RULE_WITH_TWO_ENDS = 1000;
/** A shorter text is read sooner than it is scanned for nothing. */
const WORTH_SCANNING = 200_000;
const COUNTED_LINE = /^(?:(BEGIN:V[A-Z]+\r?$)|ATTENDEE[;:])/gim;

/** Holds all the calendars of one mail to the limits together, and as early as can be told. */
export class Tally {
  readonly #limits: Limits;
  #size = 0;
  #items = 0;
  #components = 0;
  /** No byte is more than one item, so data is scanned only once it could reach the limit. */
  readonly #unscanned: Uint8Array[] = [];
  #unscannedSize = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Size alone does not bound memory: an item of two bytes becomes an object of a hundred. */
  countData(bytes: Uint8Array): void {
    this.#size += bytes.length;
    enforceLimit(this.#limits, 'calendarSize', this.#size);
    this.#unscanned.push(bytes);
    this.#unscannedSize += bytes.length;
    this.#countItems(0);
  }

  /** Refuses a long text that has too many components or attendees before any is read. */
  lookAhead(text: string): void {
    if (text.length < WORTH_SCANNING) return;
    let components = this.#components;
    let attendees = 0;
    for (const [, begin] of text.matchAll(COUNTED_LINE)) {
      attendees = begin ? 0 : attendees + 1;
      if (begin) enforceLimit(this.#limits, 'components', ++components);
      else enforceLimit(this.#limits, 'attendees', attendees);
    }
  }

  countRule(text: string): void {
    const hasTwoEnds = /COUNT|#/i.test(text) && /UNTIL|\d{8}T/i.test(text);
    this.#countItems((hasTwoEnds ? ITEMS_PER_RULE_WITH_TWO_ENDS : ITEMS_PER_RULE) + (text.length >> 3));
  }

  countComponent(depth: number): void {
    enforceLimit(this.#limits, 'components', ++this.#components);
    enforceLimit(this.#limits, 'componentDepth', depth);
  }

  #countItems(count: number): void {
    this.#items += count;
    if (this.#items + this.#unscannedSize <= this.#limits.calendarItems) return;
    for (const bytes of this.#unscanned.splice(0)) this.#items += itemsIn(bytes);
    this.#unscannedSize = 0;
    enforceLimit(this.#limits, 'calendarItems', this.#items);
  }
}

function itemsIn(bytes: Uint8Array): number {
  let items = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    items += byte === CR ? Number(bytes[at + 1] !== LF) : (SEPARATORS[byte] ?? 0);
  }
  return items;
}
