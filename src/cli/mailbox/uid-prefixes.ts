// The short names of UIDs. A UID goes by its beginning, and one of Outlook's also by what follows their common start.

/** A shorter text is more likely a slip than a name. */
export const SHORTEST_PREFIX = 4;
const SHORTEST_SHOWN = 8;
const LONGEST_SHOWN_WHOLE = 24;

/** The class id and the instance date (MS-OXOCAL §2.2.1.27). Then comes the time of creation, lowest byte first. */
const OUTLOOK_START = /^040000008200E00074C5B7101A82E008[\dA-F]{8}(?=.)/i;

/** The part of a UID that tells it from others. */
export function distinctPart(uid: string): string {
  return uid.replace(OUTLOOK_START, '');
}

export function isPrefixOf(text: string, uid: string): boolean {
  return uid.startsWith(text) || distinctPart(uid).startsWith(text);
}

/** The UIDs that a text begins. Hex digits and UUIDs may be in the other case, if no UID has them as typed. */
export function beginningWith(text: string, all: readonly string[]): string[] {
  const asTyped = all.filter((uid) => isPrefixOf(text, uid));
  if (asTyped.length > 0 || !/^[\da-f-]+$/i.test(text)) return asTyped;
  return all.filter((uid) => isPrefixOf(text.toUpperCase(), uid.toUpperCase()));
}

/**
 * Whether a text may stand for a UID that it begins. `booking-1` for `booking-12` is rather an event that is not there,
 * and `invitation.eml` a file that is not there.
 */
export function mayStandFor(text: string, uid: string): boolean {
  const endsInsideNumber = uid.toUpperCase().startsWith(text.toUpperCase()) && /^\d+$/.test(uid.slice(text.length - 1));
  return text.length >= SHORTEST_PREFIX && !endsInsideNumber && !looksLikeFile(text);
}

export function looksLikeFile(text: string): boolean {
  return /\.(eml|ics|vcs|mbox|msg|oft)$/i.test(text) && !text.includes('@');
}

/** Makes the function that gives a UID's shortest prefix among `all`, or the whole UID if that is short itself. */
export function shortenerAmong(all: readonly string[]): (uid: string) => string {
  const names = all.flatMap((uid) => [...new Set([uid, distinctPart(uid)])].map((name) => ({ name, uid })));
  names.sort((one, other) => Number(one.name > other.name) - Number(one.name < other.name));
  const places = new Map<string, number>();
  for (const [place, { name, uid }] of names.entries()) if (name === distinctPart(uid)) places.set(uid, place);
  return (uid) => {
    const place = places.get(uid);
    if (place === undefined || uid.length <= LONGEST_SHOWN_WHOLE) return uid;
    const own = distinctPart(uid);
    const shared = [place - 1, place + 1].map((beside) => commonLength(own, names[beside]?.name ?? ''));
    const prefix = own.slice(0, Math.max(SHORTEST_SHOWN - 1, ...shared) + 1);
    const isUsable = prefix.length < own.length && mayStandFor(prefix, uid) && !/[\ud800-\udbff]$/.test(prefix);
    return isUsable ? prefix : uid;
  };
}

function commonLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}
