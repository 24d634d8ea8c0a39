import { Bytes, toBytes } from '#runtime';
import { type CalendarObject, quote, type Reading, readCalendarsIn } from '../../ical/index.js';
import { enforceLimit } from '../../limits.js';
import { type MailInput, type Part, parseMessage, UNPACKED_BYTES_A_STEP, withPlainBytes } from '../../mime/index.js';
import type { UnreadableNotice } from '../../notices.js';
import { type AttachedFile, FORMATS, type OutlookFormat, readOutlookFile, Tally } from '../../outlook/index.js';
import { isBounce } from './bounce.js';
import { type FileKind, kindOfFile } from './file-kind.js';
import { type Invitation, InvitationList, type Origin } from './invitation-list.js';
import { encrypted, lostMeeting, OBSTACLES, unreadableCalendar } from './obstacles.js';
import { hasCalendarType, kindByLabel, kindOfPart } from './part-kind.js';
import { PartWork } from './part-work.js';
import { isSignedData, signedContent } from './signed-data.js';

/** Where a part stands. */
interface Place {
  /** The innermost mail around it. Null in a bare file, and in an Outlook item that was saved or attached. */
  readonly message: Part | null;
  readonly origin: Exclude<Origin, 'bounce'>;
  readonly depth: number;
}

/** Finds and reads the calendar data of one input, wherever it is packed. A limit throws, and `root` is kept. */
export class CalendarSearch {
  root: Part | null = null;
  readonly obstacles: UnreadableNotice[] = [];
  readonly #reading: Reading;
  readonly #list: InvitationList;
  readonly #partWork: PartWork;
  readonly #tnefParts = new Map<Part, Place>();
  /** The mails that have a calendar part which is more than a published file. */
  readonly #withMessage = new Set<Part | null>();
  /** The charset that each mail's text names. */
  readonly #textCharsets = new Map<Part | null, string>();
  #previousCalendar: { readonly bytes: Uint8Array; readonly origin: Origin } | null = null;
  #isBounce: boolean | undefined;
  #outlookTally: Tally | undefined;
  #parts = 0;
  #unwrappedBytes = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#list = new InvitationList(reading.notices);
    this.#partWork = new PartWork(reading.work);
  }

  get invitations(): Invitation[] {
    return this.#list.all;
  }

  read(mail: MailInput): void {
    const input = withPlainBytes(mail);
    const isFile = typeof input === 'string' || input instanceof Uint8Array;
    const kind = isFile ? kindOfFile(input) : 'mail';
    if (isFile && kind !== 'mail') {
      enforceLimit(this.#reading.limits, 'messageSize', input.length);
      this.#reading.work.allowFor(input.length);
      this.#readFile(input, kind);
    } else {
      const root = parseMessage(input, this.#reading);
      this.#partWork.count(root);
      this.root = root;
      if (root.rawHeader.length > 2) this.#visit(root, { message: root, origin: 'mail', depth: 0 });
      else this.obstacles.push(root.rawBody.length === 0 ? OBSTACLES.empty : OBSTACLES.unknown);
    }
    // Exchange sends some meetings both ways, and then iCalendar says more.
    for (const [part, place] of this.#tnefParts) {
      if (!this.#withMessage.has(place.message)) this.#readOutlook(FORMATS.tnef, part.bytes(), place);
      else
        this.#reading.notices.add('tnef-passed-over', 'The mail has a calendar part, so its winmail.dat was not read.');
    }
  }

  #readFile(file: Uint8Array | string, kind: Exclude<FileKind, 'mail'>): void {
    if (kind === 'calendar') this.#readCalendar(file, null, 'file');
    else if (kind !== 'tnef' && kind !== 'msg') this.obstacles.push(OBSTACLES[kind]);
    else {
      const bytes = typeof file === 'string' ? Bytes.from(file, 'latin1') : file;
      this.#readOutlook(FORMATS[kind], bytes, { message: null, origin: 'file', depth: 0 });
    }
  }

  #visit(part: Part, place: Place): void {
    enforceLimit(this.#reading.limits, 'parts', ++this.#parts);
    enforceLimit(this.#reading.limits, 'nesting', place.depth);
    if (part !== this.root) this.#partWork.count(part);
    const { children } = part;
    if (children.length === 0) this.#readLeaf(part, place);
    const depth = place.depth + 1;
    const isAttachedMail = part.type.startsWith('message/');
    for (const child of children) {
      this.#visit(child, isAttachedMail ? { message: child, origin: 'forward', depth } : { ...place, depth });
    }
  }

  #readLeaf(part: Part, place: Place): void {
    const kind = kindOfPart(part);
    if (kind === 'calendar') this.#readCalendarPart(part, place);
    else if (kind === 'tnef') this.#tnefParts.set(part, place);
    else if (kind === 'mail') this.#readAttachedMail(part.bytes(), place);
    else if (kind === 'pkcs7') this.#readPkcs7(part.bytes(), place);
    else if (kind === 'pgp') this.obstacles.push(encrypted('OpenPGP'));
    else if (kind === 'rights-managed') this.obstacles.push(encrypted('Microsoft rights management'));
    else if (kind === 'msg') this.#readAttachedItem(FORMATS.msg, part.bytes(), place);
    else if (part.type.startsWith('text/') && part.parameters.charset && !this.#textCharsets.has(place.message))
      this.#textCharsets.set(place.message, part.parameters.charset);
  }

  /** The attached copy is mostly the inline one byte for byte, and then needs no reading. */
  #readCalendarPart(part: Part, place: Place): void {
    const origin = this.#originAt(place);
    const bytes = part.bytes();
    const previous = this.#previousCalendar;
    this.#previousCalendar = { bytes, origin };
    const mayAddMethod = part.parameters.method !== undefined && this.invitations.at(-1)?.method === null;
    if (previous?.origin === origin && !mayAddMethod && toBytes(bytes).equals(previous.bytes)) return;
    const calendars = this.#readCalendar(bytes, part, origin, this.#textCharsets.get(place.message));
    if (calendars.length === 0) return;
    if (calendars.some(({ method }) => (method ?? part.parameters.method?.toUpperCase() ?? 'PUBLISH') !== 'PUBLISH'))
      this.#withMessage.add(place.message);
    if (!hasCalendarType(part)) {
      this.#reading.notices.add(
        'calendar-by-name',
        `A part of type ${quote(part.type)} was read as a calendar, by its file name.`,
      );
    }
  }

  #readCalendar(data: Uint8Array | string, part: Part | null, origin: Origin, textCharset?: string): CalendarObject[] {
    this.#partWork.countCalendar();
    const calendars = readCalendarsIn(data, part?.parameters.charset ?? null, this.#reading, textCharset);
    if (calendars.length === 0) this.obstacles.push(unreadableCalendar(part));
    this.#list.add(calendars, part?.parameters.method, origin);
    return calendars;
  }

  /** Damage is a fault only where it took a meeting or the whole input, so that ordinary mail stays ordinary. */
  #readOutlook(format: OutlookFormat, bytes: Uint8Array, place: Place): void {
    const { notices, limits, work } = this.#reading;
    this.#outlookTally ??= new Tally(limits, work);
    const context = { format, mail: place.message, notices, tally: this.#outlookTally };
    const { meetings, files, isIdentified } = readOutlookFile(bytes, context, place.depth);
    const placeOf = (isForwarded: boolean) => (isForwarded ? forwardedFrom(place) : place);
    for (const { text, isForwarded } of meetings) this.#readConverted(format, text, placeOf(isForwarded));
    for (const file of files) this.#readFileInItem(format, file, placeOf(file.isForwarded));
    if (isIdentified) return;
    if (place.origin === 'file') this.obstacles.push({ code: format.damageCode, message: format.unidentified });
    else notices.add(format.damageCode, format.unidentified);
  }

  #readConverted(format: OutlookFormat, calendar: Uint8Array | string | null, place: Place): void {
    if (calendar === null) this.obstacles.push(lostMeeting(format));
    else {
      this.#reading.notices.add(format.converted.code, format.converted.message);
      this.#readCalendar(calendar, null, this.#originAt(place));
    }
  }

  #readFileInItem(format: OutlookFormat, file: AttachedFile, place: Place): void {
    const { bytes, type } = file;
    // Outlook keeps a signed mail whole, as its one attachment.
    const kind = type === 'multipart/signed' || type === 'message/rfc822' ? 'mail' : kindByLabel(file);
    if (kind === 'calendar') this.#readConverted(format, bytes, place);
    else if (bytes === null) return;
    else if (kind === 'msg' || kind === 'tnef') this.#readAttachedItem(FORMATS[kind], bytes, place);
    else if (kind === 'mail') this.#readAttachedMail(bytes, place);
    else if (kind === 'pkcs7') this.#readPkcs7(bytes, place);
  }

  /** Like an attached mail it is a forward, whoever it says has sent it. */
  #readAttachedItem(format: OutlookFormat, bytes: Uint8Array, place: Place): void {
    this.#countUnwrapped(bytes);
    this.#readOutlook(format, bytes, forwardedFrom(place));
  }

  /** Webmail programs attach a saved mail as `application/octet-stream`. */
  #readAttachedMail(bytes: Uint8Array, { depth }: Place): void {
    const message = this.#unwrap(bytes);
    this.#visit(message, { message, origin: 'forward', depth: depth + 1 });
  }

  #readPkcs7(bytes: Uint8Array, place: Place): void {
    if (!isSignedData(bytes)) this.obstacles.push(encrypted('S/MIME'));
    else {
      this.#reading.notices.add('signed-data', 'The mail is wrapped in an S/MIME signature, which was not checked.');
      this.#visit(this.#unwrap(signedContent(bytes)), { ...place, depth: place.depth + 1 });
    }
  }

  #unwrap(bytes: Uint8Array): Part {
    this.#countUnwrapped(bytes);
    return parseMessage(bytes, this.#reading);
  }

  #countUnwrapped(bytes: Uint8Array): void {
    this.#unwrappedBytes += bytes.length;
    enforceLimit(this.#reading.limits, 'messageSize', this.#unwrappedBytes);
    this.#reading.work.spend(bytes.length / UNPACKED_BYTES_A_STEP);
  }

  #originAt({ origin }: Place): Origin {
    this.#isBounce ??= this.root !== null && isBounce(this.root);
    return this.#isBounce ? 'bounce' : origin;
  }
}

function forwardedFrom({ depth }: Place): Place {
  return { message: null, origin: 'forward', depth: depth + 1 };
}
