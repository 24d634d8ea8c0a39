import { type Address, parseAddresses } from './addresses.js';
import { decodeHeaderBytes, decodeText } from './charsets.js';
import { decodeWords } from './encoded-words.js';
import { contentOf, type Entity, isMessage, isMultipart, transferEncodingOf } from './entity.js';
import { type ParameterizedValue, parseParameterized } from './parameters.js';

/** A message or one of its parts. It is an immutable view on the input that decodes only what is asked for. */
export class Part implements Iterable<Part> {
  /**
   * The IMAP part number, such as `2.1` (RFC 9051 §6.4.5). A message that is a multipart has none in IMAP; here it
   * is `0`, or `2.0` inside the attached message `2`.
   */
  readonly id: string;
  /** The media type in lower case, such as `text/calendar`. */
  readonly type: string;
  readonly #entity: Entity;
  #children: readonly Part[] | undefined;
  #disposition: ParameterizedValue | null | undefined;

  private constructor(entity: Entity, id: string) {
    this.#entity = entity;
    this.id = id;
    this.type = entity.contentType.value;
  }

  /** @internal */
  static fromEntity(entity: Entity, prefix = ''): Part {
    return new Part(entity, prefix + (isMultipart(entity.contentType) ? '0' : '1'));
  }

  /** The parameters of Content-Type, decoded, by lower-case name. */
  get parameters(): Readonly<Record<string, string>> {
    return this.#entity.contentType.parameters;
  }

  /** The parts of a multipart, or the message inside a `message/rfc822`. */
  get children(): readonly Part[] {
    this.#children ??= this.#entity.children.map((child, index) => {
      if (isMessage(this.#entity.contentType)) return Part.fromEntity(child, `${this.id}.`);
      return new Part(child, `${this.id}.`.replace(/\b0\.$/, '') + (index + 1));
    });
    return this.#children;
  }

  /** `inline`, `attachment` or whatever else Content-Disposition says, in lower case. */
  get disposition(): string | null {
    return this.#readDisposition()?.value || null;
  }

  /** The parameters of Content-Disposition, decoded, by lower-case name. */
  get dispositionParameters(): Readonly<Record<string, string>> {
    return this.#readDisposition()?.parameters ?? {};
  }

  /** The file name as the sender gave it. It may contain anything, so never use it as a path. */
  get filename(): string | null {
    return this.dispositionParameters.filename?.trim() || this.parameters.name?.trim() || null;
  }

  /** The Content-ID without its angle brackets. */
  get contentId(): string | null {
    const [field] = this.rawHeaders('content-id');
    return (field && (/^<([^<>]*)>/.exec(field)?.[1] ?? field).trim()) || null;
  }

  /** The transfer encoding in lower case; `7bit` where none is given. */
  get encoding(): string {
    return transferEncodingOf(this.#entity.header);
  }

  /** The number of bytes in the decoded content. */
  get size(): number {
    return this.#entity.omittedSize ?? this.bytes().length;
  }

  /** The header as written, with the empty line that ends it. */
  get rawHeader(): Uint8Array {
    return this.#entity.header.bytes;
  }

  /** The body as written, still in its transfer encoding. */
  get rawBody(): Uint8Array {
    return this.#entity.body;
  }

  /** The first field of that name, unfolded and with its encoded words decoded. */
  header(name: string): string | null {
    const field = this.#entity.header.first(name.toLowerCase());
    return field && decodeWords(decodeHeaderBytes(field, this.parameters.charset));
  }

  /** Every field of that name, top first, unfolded but with its encoded words as they are. */
  rawHeaders(name: string): string[] {
    return this.#entity.header
      .all(name.toLowerCase())
      .map((field) => decodeHeaderBytes(field, this.parameters.charset));
  }

  /** The mailboxes in every field of that name, such as `To`. */
  addresses(name: string): Address[] {
    return this.rawHeaders(name).flatMap(parseAddresses);
  }

  /** The content with its transfer encoding undone. Where there is none, it shares its memory with the input. */
  bytes(): Uint8Array {
    return contentOf(this.#entity);
  }

  /** The content as text in its charset. A missing or false label is made up for. */
  text(): string {
    return decodeText(this.bytes(), this.parameters.charset ?? null);
  }

  /** The parts that have no children, in order, those of attached messages included. */
  *leaves(): Generator<Part, void> {
    for (const part of this) if (part.#entity.children.length === 0) yield part;
  }

  /** This part and all below it, in the order in which they are written. */
  *[Symbol.iterator](): Generator<Part, void> {
    const pending: Part[] = [this];
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      yield part;
      for (const child of part.children.toReversed()) pending.push(child);
    }
  }

  #readDisposition(): ParameterizedValue | null {
    if (this.#disposition === undefined) {
      const field = this.#entity.header.first('content-disposition');
      this.#disposition = field === null ? null : parseParameterized(field, this.parameters.charset);
    }
    return this.#disposition;
  }
}
