/** Underscores and runs of white space become one space, as in MediaWiki. */
export function tidyTitle(title: string): string {
  return title.replace(/[\s_]+/g, ' ').trim();
}
