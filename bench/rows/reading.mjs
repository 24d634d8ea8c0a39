import { readInvitations } from 'imip';
import { DateTime } from 'luxon';
import PostalMime from 'postal-mime';
import { invitationMail, ordinaryMail } from '../inputs/mails.mjs';
import { invitations, take } from '../inputs/meetings.mjs';
import { Random } from '../inputs/random.mjs';
import { ZONES } from '../inputs/zones.mjs';
import { race } from '../measure.mjs';
import { calendarByMailparser, propertiesOf, propertyOf } from '../peers/glue.mjs';
import { comparison, line, verdict } from '../report.mjs';

const ATTACHMENT_SIZE = 5_000_000;

/** Luxon does not know Outlook's names for zones, so the peers are handed them. */
const IANA_NAMES = new Map(ZONES.map(({ windows, iana }) => [windows, iana]));

function fieldsByImip(bytes) {
  const entry = readInvitations(bytes).invitations[0]?.components[0];
  if (!entry) return null;
  return {
    uid: entry.uid,
    attendees: entry.attendees.map(({ address }) => address),
    start: entry.start.epochMilliseconds,
  };
}

function fieldsByGlue(calendar) {
  if (calendar === null) return null;
  const properties = propertiesOf(calendar);
  const [, { tzid }, , start] = propertyOf(properties, 'dtstart');
  return {
    uid: propertyOf(properties, 'uid')[3],
    attendees: properties.filter(([name]) => name === 'attendee').map(([, , , uri]) => uri.slice('mailto:'.length)),
    start: DateTime.fromISO(start, { zone: IANA_NAMES.get(tzid) ?? tzid }).toMillis(),
  };
}

async function calendarByPostalMime(bytes) {
  const { attachments } = await PostalMime.parse(bytes);
  const part = attachments.find(({ mimeType }) => mimeType === 'text/calendar');
  return part ? Buffer.from(part.content).toString() : null;
}

const CONTENDERS = {
  imip: fieldsByImip,
  mailparser: async (bytes) => fieldsByGlue(await calendarByMailparser(bytes)),
  'postal-mime': async (bytes) => fieldsByGlue(await calendarByPostalMime(bytes)),
};

function mailsFrom(client, count, options) {
  const random = new Random(1);
  return take(invitations(random), count).map((meeting) => invitationMail(random, { ...meeting, client }, options));
}

export async function invitation() {
  for (const client of ['outlook', 'google']) {
    const times = await race(CONTENDERS, mailsFrom(client, 2000));
    const goals = { mailparser: { atLeast: 10 }, 'postal-mime': { atLeast: 4 } };
    comparison(`An invitation (${client}) to UID, attendees and start`, times, goals);
  }
}

export async function attachment() {
  const mails = ['outlook', 'google'].flatMap((client) => mailsFrom(client, 6, { attachmentSize: ATTACHMENT_SIZE }));
  const allocated = Math.max(...mails.map(bytesAllocatedFor).slice(1));
  const goals = { mailparser: { atLeast: 50 }, 'postal-mime': { atLeast: 50 } };
  comparison('An invitation with a 5 MB attachment', await race(CONTENDERS, mails), goals);
  line('imip allocates', `${Math.ceil(allocated / 1000)} kB`, verdict(allocated < ATTACHMENT_SIZE / 5, 'no copy'));
}

function bytesAllocatedFor(mail) {
  const used = ({ heapUsed, external }) => heapUsed + external;
  // What a collection frees is only counted off by the next.
  globalThis.gc();
  globalThis.gc();
  const before = used(process.memoryUsage());
  fieldsByImip(mail);
  return used(process.memoryUsage()) - before;
}

export async function ordinary() {
  const random = new Random(2);
  const mails = Array.from({ length: 2000 }, (_, index) => ordinaryMail(random, Date.UTC(2026, 0, 1, index)));
  comparison('Ordinary mail, no calendar', await race(CONTENDERS, mails), { mailparser: { atLeast: 30 } });
}
