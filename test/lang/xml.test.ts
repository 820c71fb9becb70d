import { expect, test } from "vitest";
import { readXml } from "../../src/lang/xml.js";
import { AFRA } from "../../src/logic/parser.js";
import { Lexer } from "../../src/syntax/lexer.js";
import { sourceOf } from "../../src/syntax/source.js";

const read = (text) => readXml(sourceOf(text, "m.xml"));

test("elements have their local names, attributes, text and places", () => {
  const root = read(
    '\n<?xml version="1.0"?>\n<!DOCTYPE a SYSTEM "a.dtd">\n<n:a x="1 &lt; 2">\n  <b>p<![CDATA[&]]>q</b><c\n y="2"/></n:a>',
  );
  expect([root.name, root.attribute("x"), root.required("b").text]).toEqual(["a", "1 < 2", "p&q"]);
  expect(root.children.map(({ place }) => [place.line, place.column])).toEqual([
    [5, 3],
    [5, 25],
  ]);
  expect(root.attributes.constructor).toBeUndefined();
});

test("text inside an element is lexed at its place in the file", () => {
  const text = "<a>\n<b>x &lt;\n  y &amp;&amp;z&#10;u<!-- > --><![CDATA[ && v]]> /*&#x1F600;*/w</b></a>";
  const lexer = new Lexer(read(text).required("b").textSource(), AFRA);
  const tokens = Array.from({ length: 9 }, () => lexer.next());
  expect(tokens.map((token) => `${token.text} ${lexer.place(token).line}:${lexer.place(token).column}`)).toEqual([
    "x 2:4",
    "< 2:6",
    "y 3:3",
    "&& 3:5",
    "z 3:15",
    "u 3:21",
    "&& 3:42",
    "v 3:45",
    "w 3:63",
  ]);
  expect(lexer.peek().kind).toBe("end");
});

test.each([
  ["", /m.xml:1:1: this is not well-formed XML/],
  ["<a>\n<b>\n</a>", /m.xml:3:4: .*unexpected close tag/],
  ["<a>\n<b/>", /m.xml:2:.*unclosed tag: a/],
  ['<!DOCTYPE a [<!ENTITY e "x">]>\n<a>&e;</a>', /m.xml:2:.*undefined entity/],
  ["<a>".repeat(501), /nested too deeply/],
])("malformed XML is refused with its place: %#", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("what is missing or doubled is refused", () => {
  const root = read("<a><b/>\n<b/></a>");
  expect(() => root.optional("b")).toThrow("m.xml:2:1: <a> has a second <b>");
  expect(() => root.required("c")).toThrow("<a> has no <c>");
  expect(() => root.attribute("id")).toThrow('<a> has no attribute "id"');
});
