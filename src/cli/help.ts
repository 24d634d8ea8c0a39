/** The closing section of a command's help. */
export function examples(...commandLines: string[]): string {
  const heading = commandLines.length === 1 ? 'Example:' : 'Examples:';
  return ['', heading, ...commandLines.map((line) => `  ${line}`)].join('\n');
}
