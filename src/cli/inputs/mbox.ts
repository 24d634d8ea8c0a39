import type { Source } from './source.js';

const WINDOW = 256 * 1024;
/** Windows overlap by this much, so that a separator and the line after it are seen whole. */
const LOOKAHEAD = 512;
const LF = 0x0a;
const CR = 0x0d;
const GREATER_THAN = 0x3e;
const FROM = Buffer.from('From ');
const LINE_WITH_FROM = Buffer.from('\nFrom ');
const QUOTED_FROM = Buffer.from('>From ');

// Mail servers put a From line before one mail without quoting its body, so "From now on" must not split it.
// RFC 4155 has a sender and a date. Thunderbird may write neither; then a header field has to follow.
const DATED_SEPARATOR =
  /^From .{0,300}?\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? +(?:\w{3} +\d\d?|\d\d? \w{3} \d{4}) +\d\d?:\d\d/;
const BARE_SEPARATOR = /^From (?:-|MAILER-DAEMON|[^\s@]+@\S+)? *\r?\n[!-9;-~]+:/;

/** One mail of an mbox. */
export interface MboxMail {
  /** Null for a mail past the size limit. */
  readonly bytes: Buffer | null;
  /** Counted from 1. Null when there is only one mail, which is then left exactly as it is. */
  readonly position: number | null;
  /** How far into the source it ends. */
  readonly end: number;
}

/** Whether the source starts with a From line, which `From : ada@example.com` (RFC 5322 §4.5.2) is not. */
export async function startsLikeMbox(source: Source): Promise<boolean> {
  return /^From (?! *:)/.test((await source.read(0, 16)).toString('latin1'));
}

/** Splits an mbox. At no time does it hold more than a window and `sizeLimit` bytes. */
export async function* splitMbox(source: Source, sizeLimit: number): AsyncGenerator<MboxMail> {
  let start = 0;
  let count = 0;
  for (let offset = 0; ; offset += WINDOW) {
    const window = await source.read(offset, offset + WINDOW + LOOKAHEAD);
    const isLast = window.length < WINDOW + LOOKAHEAD;
    const ends = separatorsIn(window, isLast ? window.length : WINDOW);
    if (isLast) ends.push(window.length);
    for (const inWindow of ends) {
      const end = offset + inWindow;
      const isAlone = start === 0 && inWindow === window.length;
      let bytes: Buffer | null = null;
      if (end - start <= sizeLimit + LOOKAHEAD) {
        const stored = start >= offset ? window.subarray(start - offset, inWindow) : await source.read(start, end);
        bytes = isAlone ? stored : unquoted(withoutFraming(stored));
      }
      yield { bytes: bytes && bytes.length <= sizeLimit ? bytes : null, position: isAlone ? null : ++count, end };
      start = end;
    }
    if (isLast) return;
    const isOversized = offset + WINDOW - start > sizeLimit + LOOKAHEAD;
    source.forget(isOversized ? offset + WINDOW : start);
  }
}

/** The starts of the separator lines that follow a line feed in `[0, before)`. */
function separatorsIn(window: Buffer, before: number): number[] {
  const starts: number[] = [];
  for (let at = window.indexOf(LINE_WITH_FROM); at >= 0 && at < before; at = window.indexOf(LINE_WITH_FROM, at + 1)) {
    const text = window.toString('latin1', at + 1, at + LOOKAHEAD);
    if (DATED_SEPARATOR.test(text) || BARE_SEPARATOR.test(text)) starts.push(at + 1);
  }
  return starts;
}

/** Drops the From line and the closing empty line. */
function withoutFraming(stored: Buffer): Buffer {
  const lineBreak = stored.at(-2) === CR ? 2 : 1;
  const endsWithEmptyLine = stored.at(-1) === LF && stored.at(-1 - lineBreak) === LF;
  const start = stored.indexOf(LF) + 1 || stored.length;
  return stored.subarray(start, endsWithEmptyLine ? -lineBreak : undefined);
}

/** Takes one ">" from each line that starts ">From ", ">>From " and so on (mboxrd). */
function unquoted(mail: Buffer): Buffer {
  let result: Buffer | undefined;
  let written = 0;
  let copied = 0;
  for (let at = mail.indexOf(QUOTED_FROM); at >= 0; at = mail.indexOf(QUOTED_FROM, at + FROM.length)) {
    let before = at - 1;
    while (mail[before] === GREATER_THAN) before--;
    if (before >= 0 && mail[before] !== LF) continue;
    result ??= Buffer.allocUnsafe(mail.length);
    written += mail.copy(result, written, copied, at);
    copied = at + 1;
  }
  return result ? result.subarray(0, written + mail.copy(result, written, copied)) : mail;
}
