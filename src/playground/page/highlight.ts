// Colours alone. The notations are alike enough for one list of rules, and only the core's parsers judge a text.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

type Rule = readonly [pattern: RegExp, style: string | null];

interface Context {
  /** Known from the first character of the text. */
  isXml?: boolean;
  /** What ends the comment that is open. */
  commentEnd?: string;
}

const words = (list: string): RegExp => new RegExp(`^(?:${list.trim().split(/\s+/).join("|")})(?![\\w.])`);

/** These are keywords only at the start of a line, and good names elsewhere. */
const DECLARATIONS = words("init state props net tr pl pr lb nt des define event location edge sync trans commit");
const XML: Rule[] = [
  [/^<[/?!]?[\w:-]+|^[/?]?>/, "typeName"],
  [/^&#?\w+;/, "operator"],
];
const MODEL: Rule[] = [
  [
    words(`reactiveclass knownrebecs statevars msgsrv main env interface extends implements abstract self sender after
      deadline delay assertion if else for while do switch case default break continue return const typedef struct
      process system urgent broadcast select guard assign forall exists`),
    "keyword",
  ],
  [words("boolean bool byte short int double float void clock chan"), "typeName"],
];
const SUITE: Rule[] = [
  [/^[AE](?:\[\]|<>)/, "keyword"],
  [words("[AE][GFXU] [AEGFXURW] sup inf property define Assertion TCTL LTL and or not imply"), "keyword"],
  [
    words(`whenever within never always eventually after before between then for at least most once twice times every in
      any only no sooner than becomes action`),
    "keyword",
  ],
];
const COMMON: Rule[] = [
  [/^(?:\/\/|#).*/, "comment"],
  [/^"(?:[^"\\]|\\.)*"/, "string"],
  [/^\d+(?:\.\d+)?/, "number"],
  [words("true false null inf deadlock"), "number"],
  [/^[\p{L}_][\p{L}\d_.]*/u, null],
  [/^[-+*%<>=!&|?]+/, "operator"],
];

function comment(stream: StringStream, context: Context, end: string): string {
  const isClosed = stream.skipTo(end) && stream.match(end);
  if (!isClosed) stream.skipToEnd();
  context.commentEnd = isClosed ? undefined : end;
  return "comment";
}

function token(stream: StringStream, context: Context, own: readonly Rule[]): string | null {
  if (context.commentEnd) return comment(stream, context, context.commentEnd);
  if (stream.eatSpace()) return null;
  context.isXml ??= stream.peek() === "<";
  if (stream.match("/*")) return comment(stream, context, "*/");
  if (context.isXml && stream.match(/^<!-{2}/)) return comment(stream, context, "-->");
  if (context.isXml && stream.match(/^\/\/[^<]*/)) return "comment";
  if (stream.column() === stream.indentation()) {
    if (stream.match(DECLARATIONS)) return "keyword";
    if (own === SUITE && stream.match(/^[\w.-]+(?=\s*:)/)) return "labelName";
  }
  const rule = [...(context.isXml ? XML : []), ...own, ...COMMON].find(([pattern]) => stream.match(pattern));
  if (!rule) stream.next();
  return rule?.[1] ?? null;
}

const STYLES = ["comment", "string", "number", "keyword", "typeName", "labelName", "operator"] as const;
const CLASSES = HighlightStyle.define(STYLES.map((style) => ({ tag: tags[style], class: `token-${style}` })));

export function highlighting(kind: "model" | "suite"): Extension {
  const language = StreamLanguage.define<Context>({
    startState: () => ({}),
    token: (stream, context) => token(stream, context, kind === "model" ? MODEL : SUITE),
  });
  return [language, syntaxHighlighting(CLASSES)];
}
