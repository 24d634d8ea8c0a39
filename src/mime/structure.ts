import { ImipError } from '../errors.js';
import { createEntity } from './build.js';
import type { Entity } from './entity.js';
import { formatField, isBoundary, isMediaType, isToken } from './format-field.js';
import { withField } from './header-editor.js';
import type { Part } from './part.js';

/** What is known of a part and those below it, without their contents. The keys are named as on {@link Part}. */
export interface PartStructure {
  readonly id: string;
  readonly type: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly disposition: string | null;
  readonly filename: string | null;
  readonly description: string | null;
  readonly languages: readonly string[];
  readonly contentId: string | null;
  readonly duration: number | null;
  readonly encoding: string;
  /** Null for a part that holds other parts. */
  readonly size: number | null;
  readonly children: readonly PartStructure[];
}

export function structureOf(part: Part): PartStructure {
  const { id, type, parameters, disposition, filename, description, languages, contentId, duration, encoding } = part;
  const children = part.children.map(structureOf);
  const size = children.length > 0 || type.startsWith('multipart/') ? null : part.size;
  const described = { id, type, parameters, disposition, filename, description, languages, contentId, duration };
  return { ...described, encoding, size, children };
}

/** What mail says need not be fit to be written, so values are set without the checks that new ones get. */
export function entityFromStructure(structure: PartStructure): Entity {
  if (!isStructure(structure)) {
    throw new ImipError('invalid-data', 'This is not the structure of a part. Give what toJSON() returned.');
  }
  const { size, filename, disposition, encoding, description, languages, contentId, duration } = structure;
  const children = size === null ? structure.children.map(entityFromStructure) : undefined;
  const entity = createEntity({
    type: validType(structure.type, children ? 'multipart/mixed' : 'application/octet-stream'),
    parameters: validParameters(structure.parameters),
    ...(children ? { children } : { content: new Uint8Array() }),
    ...(disposition !== null && { disposition: isToken(disposition) ? disposition : 'attachment', filename }),
    duration,
  });
  const texts = {
    'Content-Description': description,
    'Content-Language': languages.join(', ') || null,
    'Content-ID': contentId && `<${contentId}>`,
    'Content-Transfer-Encoding': encoding,
  };
  const header = Object.entries(texts).reduce(
    (result, [name, text]) => withField(result, name, text && formatField(name, text)),
    entity.header,
  );
  return { ...entity, header, ...(size !== null && { omittedSize: size }) };
}

function isStructure(value: Partial<PartStructure> | null): boolean {
  const { type, encoding, size, children, languages, disposition, filename, description, contentId } = value ?? {};
  const texts = [type ?? false, encoding, disposition, filename, description, contentId];
  return (
    texts.every((text) => text === null || typeof text === 'string') &&
    [children, languages].every(Array.isArray) &&
    (size === null || typeof size === 'number')
  );
}

export function validType(type: string, otherwise: string): string {
  return isMediaType(type) ? type : otherwise;
}

/** Without a boundary that is against the rules; the multipart then gets a new one. */
export function validParameters(parameters: Readonly<Record<string, unknown>> = {}): Record<string, string> {
  const valid = Object.entries(parameters).filter(
    (entry): entry is [string, string] =>
      isToken(entry[0]) && typeof entry[1] === 'string' && (entry[0] !== 'boundary' || isBoundary(entry[1])),
  );
  return Object.fromEntries(valid);
}
