// The usual way to read an invitation, with everything switched off that it does not need.
import ICAL from 'ical.js';
import { simpleParser } from 'mailparser';

const NO_EXTRAS = { skipHtmlToText: true, skipTextToHtml: true, skipTextLinks: true, skipImageLinks: true };

export async function calendarByMailparser(bytes) {
  const { attachments } = await simpleParser(bytes, NO_EXTRAS);
  return attachments.find(({ contentType }) => contentType === 'text/calendar')?.content.toString() ?? null;
}

/** The event's properties as jCal, which is quicker than going through ICAL.Component. */
export function propertiesOf(calendar) {
  const [, , components] = ICAL.parse(calendar);
  return components.find(([name]) => name === 'vevent')[1];
}

export const propertyOf = (properties, wanted) => properties.find(([name]) => name === wanted);
