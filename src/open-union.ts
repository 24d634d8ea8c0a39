/** Any string, of which an editor offers the known ones. */
export type OpenUnion<Known extends string> = Known | (string & {});

interface Build {
  /** @internal The published declarations lack this member. */
  readonly isSource: true;
}

/**
 * One of the package's own codes. To users it is any string, since later releases add codes. In the package's source it
 * is only the known ones, so that a misspelt code does not compile.
 */
export type Code<Known extends string> = Build extends { isSource: true } ? Known : OpenUnion<Known>;
