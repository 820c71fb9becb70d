/**
 * One cell. A leading apostrophe, the spreadsheets' mark for plain text, keeps them from running what looks like a
 * formula, and keeps our own reader from tidying a name that only looks untidy. Quotes keep it from
 * taking a row for a comment.
 */
export function cell(text: string, isLiteral = false): string {
  const marked = isLiteral || /^[\0- =+\-@'#]|[\0- ]$|^\d+\.0+$/.test(text) ? `'${text}` : text;
  return /[",;\t|\r\n]|\s$|^%|^\/\//.test(marked) ? `"${marked.replaceAll('"', '""')}"` : marked;
}
