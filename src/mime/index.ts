// Bytes to a tree of MIME parts and back. Parts are views on the input, decoded only when asked for.
// It knows nothing of calendars.

export type { Address, AddressInput } from './addresses.js';
export { parseAddresses, parseBareAddresses } from './addresses.js';
export { withPlainBytes } from './bytes.js';
export { decodeText, detectUtf16 } from './charsets/decode-text.js';
export type { HeaderFields, HeaderValue } from './fields.js';
export { type MailInput, type ParseOptions, parseMessage, readMessage } from './input.js';
export type { NoticeSink } from './notice-sink.js';
export { UNPACKED_BYTES_A_STEP } from './parse.js';
export { Part, type PartFields } from './part.js';
export { decodeQuotedPrintable } from './quoted-printable.js';
export { textOfHtml } from './readable/html-text.js';
export type { InlineImage, ReadableMail, ReadableOptions } from './readable/view.js';
export type { Envelope, RawMail, SendOptions, Transporter } from './send.js';
export { isStream, type MailStream, readAll } from './stream.js';
export type { PartStructure } from './structure.js';
export type { MailParts } from './taken-apart/mail-parts.js';
export type { ParsedMailLike } from './taken-apart/mailparser.js';
export type { Transport } from './transport.js';
export type { UuencodedFile } from './uuencode.js';
export type { EncodingOptions } from './write.js';
