import { ImipError } from '../errors.js';
import { defaultLimits } from '../limits.js';
import { toBuffer } from './bytes.js';
import { asChildOf, withChildren, withContentType } from './edit.js';
import { type Entity, isMessage, isMultipart, leafEntity } from './entity.js';
import { changedHeader, changedType, type HeaderFields } from './fields.js';
import { formatField, isBoundary } from './format-field.js';
import { EMPTY_HEADER, withField } from './header-editor.js';
import type { ParameterizedValue } from './parameters.js';
import { parseEntity, startReading } from './parse.js';
import { holdsLines } from './write-content.js';
import { newBoundary } from './write-multipart.js';

export interface EntityFields extends HeaderFields {
  readonly content?: Uint8Array | string;
  readonly children?: readonly Entity[];
}

const ENCODING = 'Content-Transfer-Encoding';

export function createEntity(fields: EntityFields, header = EMPTY_HEADER): Entity {
  const { content, children } = fields;
  const implied = children
    ? 'multipart/mixed'
    : content instanceof Uint8Array
      ? 'application/octet-stream'
      : 'text/plain';
  const type = fields.type ?? implied;
  const empty =
    children || content !== undefined ? {} : /^multipart\//i.test(type) ? { children: [] } : { content: '' };
  return changeEntity(leafEntity(header, Buffer.alloc(0)), { ...fields, ...empty, type });
}

export function changeEntity(entity: Entity, fields: EntityFields): Entity {
  const { content, children } = fields;
  const contentType = completed(changedType(entity.contentType, fields), fields);
  checkKind(entity, contentType, fields);
  const isSameType = fields.type === undefined && JSON.stringify(contentType) === JSON.stringify(entity.contentType);
  const typed = isSameType ? entity : withContentType(entity, contentType);
  const described = { ...typed, header: changedHeader(typed, fields) };
  if (children !== undefined) return withNewChildren(described, children, entity);
  if (content !== undefined) return withContent(described, content, entity);
  const isRebounded =
    isMultipart(contentType) && contentType.parameters.boundary !== entity.contentType.parameters.boundary;
  const isRetyped = isMultipart(contentType) && contentType.value !== entity.contentType.value;
  return isRebounded || isRetyped ? withNewChildren(described, entity.children, entity) : described;
}

function completed(contentType: ParameterizedValue, { content, parameters: given }: EntityFields): ParameterizedValue {
  const { value, parameters } = contentType;
  if (isMultipart(contentType) && !parameters.boundary) {
    return { value, parameters: { ...parameters, boundary: newBoundary() } };
  }
  if (isMultipart(contentType) && given?.boundary && !isBoundary(given.boundary)) {
    throw new ImipError(
      'invalid-argument',
      `${JSON.stringify(given.boundary)} is no boundary. Leave it out to get one.`,
    );
  }
  if (typeof content !== 'string' || !(value.startsWith('text/') || parameters.charset)) return contentType;
  if (given?.charset && !/^utf-?8$/i.test(given.charset)) {
    throw new ImipError('invalid-argument', `A string is written as UTF-8. Give bytes for ${given.charset}.`);
  }
  return { value, parameters: { ...parameters, charset: 'utf-8' } };
}

function kindOf(contentType: ParameterizedValue): 'children' | 'message' | 'content' {
  return isMultipart(contentType) ? 'children' : isMessage(contentType) ? 'message' : 'content';
}

function checkKind(entity: Entity, contentType: ParameterizedValue, { content, children }: EntityFields): void {
  const kind = kindOf(contentType);
  const hasContent = typeof content === 'string' || content instanceof Uint8Array;
  const isRight =
    content === undefined && children === undefined
      ? kind === kindOf(entity.contentType)
      : children === undefined
        ? hasContent && kind !== 'children'
        : content === undefined && kind !== 'content';
  if (isRight) return;
  const needed = {
    children: 'children',
    message: 'one child, or a mail as content',
    content: 'a string or bytes as content',
  };
  throw new ImipError('invalid-argument', `A ${contentType.value} part takes ${needed[kind]}.`);
}

function withNewChildren(entity: Entity, children: readonly Entity[], before: Entity): Entity {
  const hasOwnGaps = before.contentType.parameters.boundary === entity.contentType.parameters.boundary;
  const header = before.children.length > 0 ? entity.header : withField(entity.header, ENCODING, null);
  const parent = hasOwnGaps ? { ...entity, header } : { ...entity, header, gaps: [], originalChildren: [] };
  return withChildren(
    parent,
    children.map((child) => asChildOf(parent, child)),
  );
}

/** The content is held as it is, which the label `binary` says, until it is written. */
function withContent(entity: Entity, content: Uint8Array | string, before: Entity): Entity {
  const { contentType } = entity;
  const isText = typeof content === 'string' && holdsLines(contentType.value);
  const body = toBuffer(isText ? content.replace(/\r\n?|\n/g, '\r\n') : content);
  if (isMessage(contentType)) return withNewChildren(entity, [parseEntity(body, startReading(defaultLimits))], before);
  // These describe the bytes that were there before.
  const described = withField(withField(entity.header, 'content-md5', null), 'content-length', null);
  const header = withField(described, ENCODING, formatField(ENCODING, 'binary'));
  return { ...leafEntity(header, body, contentType), change: 'content' };
}
