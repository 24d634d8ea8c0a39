import { FreeBusy } from '../../calendar/index.js';
import { type Card, describeMessage, type Message, type Reader } from '../../wording/index.js';

/** A message in words. Busy periods are read here, so that `imip/recurrence`, which words rules, loads no calendar. */
export function cardOf(message: Message, reader: Reader): Card {
  const [entry] = message.entries;
  const periods = entry.type === 'VFREEBUSY' ? FreeBusy.fromEntry(entry).periods : [];
  return describeMessage({ ...message, busy: periods.filter(({ type }) => type !== 'FREE') }, reader);
}
