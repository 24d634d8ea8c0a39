// The schemas check a body's shape, and the mailbox its values. Its errors name no place, so that is looked for here.
import { Entry } from '../../ical/index.js';
import { type AttachmentInput, checkAddress, withFields } from '../../itip/index.js';
import { Rule } from '../../recurrence/index.js';
import { toDuration, toZone } from '../../time/index.js';
import { toLanguageTag } from '../../wording/index.js';

const checkPerson = (organizer: string) => checkAddress(Entry.create({ organizer }).organizer?.address ?? '');

/** By the place of a value, with `*` for any index. Each throws what the mailbox would. */
const TEXT_CHECKS = new Map<string, (text: string) => unknown>([
  ['address', checkAddress],
  ['organizer', checkPerson],
  ['organizer/address', checkPerson],
  ['attendees/*', checkPerson],
  ['attendees/*/address', checkPerson],
  ['attendees/*/language', toLanguageTag],
  ['attendees/*/zone', toZone],
  ['zone', toZone],
  ['rule', (text) => Rule.parse(text)],
  ['duration', toDuration],
  ['reminders/*', (text) => withFields(Entry.create({}), { reminders: [text] })],
]);

/** The JSON pointer of the first value that is refused in these words. A fault between values is the whole body's. */
export function pointerTo(message: string, body: unknown): string {
  for (const [path, value] of placesIn(body, [])) {
    try {
      check(path.join('/').replace(/\d+/, '*'), value);
    } catch (error) {
      if (error instanceof Error && error.message === message) return ['#', ...path].join('/');
    }
  }
  return '#';
}

function check(place: string, value: unknown): void {
  if (place === 'attachments/*') withFields(Entry.create({}), { attachments: [value as AttachmentInput] });
  else if (typeof value === 'string') TEXT_CHECKS.get(place)?.(value);
}

function* placesIn(value: unknown, path: readonly string[]): Generator<[readonly string[], unknown]> {
  yield [path, value];
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return;
  for (const [key, inner] of Object.entries(value)) yield* placesIn(inner, [...path, key]);
}
