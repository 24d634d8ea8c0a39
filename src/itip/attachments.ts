// A named file is stored inside the owner's event, and is sent as a part of the mail that `cid:` names (RFC 6047 §5.1).
import { Bytes, sha256, toBytes } from '#runtime';
import type { Series } from '../calendar/index.js';
import { demand } from '../errors.js';
import { createProperty, type Entry, type Property, parameterOf, withParameters } from '../ical/index.js';
import { refuseUnknownFields } from '../unknown-fields.js';

/** Every reply reads the event with its files, within one mail's budget. */
const MOST_BYTES = 1_000_000;
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+$/;

/** A file in a mail. */
export interface MailAttachment {
  readonly filename: string;
  /** `application/octet-stream` by default. */
  readonly type?: string | undefined;
  /** A string is written as UTF-8. */
  readonly content: Uint8Array | string;
  /** Without angle brackets. `cid:` and this name the file in the HTML. */
  readonly contentId?: string | undefined;
}

/** A link, or a file. */
export type AttachmentInput =
  | { readonly url: string; readonly filename?: string | undefined; readonly type?: string | undefined }
  | Omit<MailAttachment, 'contentId'>;

const references = new WeakMap<Property, Property>();

export function withAttachments(entry: Entry, attachments: readonly AttachmentInput[]): Entry {
  demand(Array.isArray(attachments), 'Give the attachments as a list of { url } or { filename, content }.');
  let size = 0;
  const lines = attachments.map((given) => {
    const isLink = given?.url !== undefined;
    refuseUnknownFields(given, ['filename', 'type', isLink ? 'url' : 'content'], 'an attachment');
    demand(given.type === undefined || MEDIA_TYPE.test(given.type), "An attachment's type is such as application/pdf.");
    const labels = { fmttype: given.type, filename: given.filename };
    if (isLink) {
      demand(/^https?:\/\/\S+$/i.test(given.url), "An attachment's url starts with https:// and has no blanks.");
      return createProperty('ATTACH', given.url, labels);
    }
    checkAttachment(given);
    const bytes = toBytes(given.content);
    size += bytes.length;
    demand(size <= MOST_BYTES, "An event's files may take 1 MB together. Give a url for a larger one.");
    return createProperty('ATTACH', bytes.toString('base64'), { ...labels, encoding: 'BASE64', value: 'BINARY' });
  });
  return entry.withComponent(entry.component.replacing('ATTACH', lines));
}

export function checkAttachment({ filename, content }: MailAttachment): void {
  const hasContent = typeof content === 'string' || content instanceof Uint8Array;
  demand(
    typeof filename === 'string' && filename && hasContent,
    'A file needs a filename, and bytes or text as content.',
  );
}

/** The entry as it is mailed. */
export function withFileReferences(entry: Entry): Entry {
  return withLines(entry, (line) => (isFile(line) ? referenceTo(line) : line));
}

/** The files that those references name, each once. */
export function filesIn(entries: readonly Entry[]): MailAttachment[] {
  return Array.from(filesByReference(entries), ([reference, line]) => ({
    filename: parameterOf(line, 'filename') ?? '',
    type: MEDIA_TYPE.exec(parameterOf(line, 'fmttype') ?? '')?.[0],
    content: Bytes.from(line.value, 'base64'),
    contentId: reference.slice('cid:'.length),
  }));
}

/** The version as it is stored. Each override is a copy of its master, and would hold all its files again. */
export function withSharedFiles({ master, overrides }: Series): Entry[] {
  const files = filesByReference(master ? [master] : []);
  const shared = (line: Property) => (isFile(line) && files.has(referenceTo(line).value) ? referenceTo(line) : line);
  return [master ?? [], overrides.map((entry) => withLines(entry, shared))].flat();
}

/** Takes back {@link withSharedFiles}. */
export function withWholeFiles({ entries }: Series): Entry[] {
  const files = filesByReference(entries.slice(0, 1));
  return entries.map((entry) => withLines(entry, (line) => files.get(line.value) ?? line));
}

function filesByReference(entries: readonly Entry[]): Map<string, Property> {
  const files = entries.flatMap(({ component }) => component.getAll('ATTACH').filter(isFile));
  return new Map(files.map((line) => [referenceTo(line).value, line]));
}

function isFile(line: Property): boolean {
  return parameterOf(line, 'encoding')?.toUpperCase() === 'BASE64' && Boolean(parameterOf(line, 'filename'));
}

function referenceTo(file: Property): Property {
  const reference = references.get(file) ?? {
    ...withParameters(file, { encoding: null, value: null }),
    value: `cid:${sha256([JSON.stringify(file.parameters), file.value], 'hex').slice(0, 32)}@imip.invalid`,
  };
  references.set(file, reference);
  return reference;
}

function withLines(entry: Entry, change: (line: Property) => Property): Entry {
  const lines = entry.component.getAll('ATTACH');
  const changed = lines.map(change);
  const isSame = changed.every((line, index) => line === lines[index]);
  return isSame ? entry : entry.withComponent(entry.component.replacing('ATTACH', changed));
}
