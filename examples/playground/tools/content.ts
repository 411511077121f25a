// Gathers what the page shows and runs from where it is kept: programs.txt, runtime/python and the course.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

import { lexer, type MarkedToken, type Token, type Tokens } from "marked";

import type { Content, Example, Exercise, Prose } from "../page/content";
import { COURSE, SOURCE } from "./paths";

// The part of the grader that needs no process and no file.
const GRADING_MODULES = ["__init__", "answers", "back_end", "exercises"];

function read(...path: string[]): string {
  return readFileSync(join(...path), "utf8");
}

/**
 * Markdown as elements and text, so that the page need not parse markup. A link leads into the repository, so only its
 * text stays.
 */
export function toProse(tokens: Token[]): Prose[] {
  return (tokens as MarkedToken[]).flatMap((token): Prose[] => {
    const row = (tag: "th" | "td", cells: Tokens.TableCell[]): Prose => [
      "tr",
      ...cells.map((cell): Prose => [tag, ...toProse(cell.tokens)]),
    ];
    switch (token.type) {
      case "space":
        return [];
      case "text":
        return token.tokens ? toProse(token.tokens) : [token.text];
      case "escape":
        return [token.text];
      case "link":
        return toProse(token.tokens);
      case "codespan":
        return [["code", token.text]];
      case "code":
        return [["pre", token.text]];
      case "strong":
      case "em":
        return [[token.type, ...toProse(token.tokens)]];
      case "paragraph":
        return [["p", ...toProse(token.tokens)]];
      case "heading":
        return [["h3", ...toProse(token.tokens)]];
      case "list":
        return [[token.ordered ? "ol" : "ul", ...token.items.map((item): Prose => ["li", ...toProse(item.tokens)])]];
      case "table":
        return [["table", row("th", token.header), ...token.rows.map((cells) => row("td", cells))]];
      default:
        throw new Error(`a brief has Markdown that the page cannot show: ${token.raw}`);
    }
  });
}

/** Those in the course's table that have a starter in Python. */
function readExercises(): Exercise[] {
  const rows = [...read(COURSE, "README.md").matchAll(/^\| \[(\w+)\]\(.*?\) \| (.*?) \|/gm)];
  return rows.flatMap(([, name = "", summary = ""]) => {
    if (!existsSync(join(COURSE, name, "starter.py"))) return [];
    const [heading, ...brief] = lexer(read(COURSE, name, "README.md"));
    return {
      name,
      title: (heading as Tokens.Heading).text,
      summary: summary.charAt(0).toUpperCase() + summary.slice(1),
      brief: toProse(brief),
      source: read(COURSE, name, "starter.py"),
      cases: read(COURSE, name, "cases.txt"),
    };
  });
}

/** Each program follows a line `==== NAME: TITLE`, and the first is the visitor's own to begin with. */
function readExamples(): Example[] {
  return read(SOURCE, "programs.txt")
    .split(/^==== /m)
    .slice(1)
    .map((entry) => {
      const [, name = "", title = "", source = ""] = /^(\w+): (.*?)\n(.*)$/s.exec(entry) ?? [];
      return { name, title, source };
    });
}

export function readContent(): Content {
  const [welcome, ...examples] = readExamples();
  return { welcome: welcome?.source ?? "", examples, exercises: readExercises() };
}

export function readPythonModules(): Record<string, string> {
  const folder = join(SOURCE, "runtime/python");
  const own = readdirSync(folder).filter((file) => file.endsWith(".py"));
  return Object.fromEntries([
    ...own.map((file) => [`playground.${basename(file, ".py")}`, read(folder, file)] as const),
    ...GRADING_MODULES.map((name) => [`grading.${name}`, read(COURSE, "grading", `${name}.py`)] as const),
  ]);
}
