import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "@babel/parser";
import type { Identifier, Node, Statement } from "@babel/types";

/** Something that a file declares at its top level. */
export interface Declaration {
  readonly name: string;
  readonly node: Node;
  readonly file: SourceFile;
  /** The comment before it. */
  readonly comment: string;
}

/** The source does something that cannot be translated. */
export class Untranslatable extends Error {
  constructor(node: Node, problem: string) {
    super(`${node.loc?.filename}:${node.loc?.start.line}:${(node.loc?.start.column ?? 0) + 1}: ${problem}`);
  }
}

export const commentOf = (node: Node): string => node.leadingComments?.at(-1)?.value ?? "";

/** The name by which the translator knows a declaration that it has a meaning of its own for. */
export const builtinNameOf = ({ name, comment }: Declaration): string => (comment.includes("@builtin") ? name : "");

export const nameOf = (node: Node): string => (node as Identifier).name;

export class SourceFile {
  readonly declarations = new Map<string, Declaration>();
  /** What it imports or passes on, by the name that it has here. */
  private readonly imports = new Map<string, { readonly path: string; readonly name: string }>();
  /** All the names that it imports, from the project or not. */
  private readonly foreign = new Set<string>();

  constructor(
    private readonly sources: Sources,
    private readonly path: string,
  ) {
    const options = { sourceType: "module", sourceFilename: path } as const;
    const { body } = parse(readFileSync(path, "utf8"), { ...options, plugins: ["typescript"] }).program;
    for (const statement of body) this.note(statement, commentOf(statement));
  }

  private note(node: Statement, comment: string): void {
    // A `let` is declared as its whole statement, which is taken for neither a constant nor a function.
    const declare = (id: Node, declared: Node): unknown =>
      this.declarations.set(nameOf(id), { name: nameOf(id), node: declared, file: this, comment });
    if (node.type === "ExportNamedDeclaration" && node.declaration) this.note(node.declaration, comment);
    else if (node.type === "ImportDeclaration" || node.type === "ExportNamedDeclaration") {
      for (const it of node.specifiers) if ("local" in it) this.foreign.add(it.local.name);
      if (!node.source?.value.startsWith(".")) return;
      const path = join(dirname(this.path), node.source.value.replace(/\.js$/, ".ts"));
      for (const it of node.specifiers) {
        if (it.type === "ImportSpecifier") this.imports.set(it.local.name, { path, name: nameOf(it.imported) });
        if (it.type === "ExportSpecifier") this.imports.set(nameOf(it.exported), { path, name: it.local.name });
      }
    } else if (node.type === "VariableDeclaration")
      for (const it of node.declarations) declare(it.id, node.kind === "const" ? it : node);
    else if ("id" in node && node.id) declare(node.id, node);
  }

  /** Whether a name means what the language says that it does. */
  isGlobal(name: string): boolean {
    return !this.declarations.has(name) && !this.foreign.has(name);
  }

  find(name: string): Declaration | undefined {
    const imported = this.imports.get(name);
    return imported ? this.sources.file(imported.path).find(imported.name) : this.declarations.get(name);
  }
}

/** The files that have been needed so far, each parsed once. */
export class Sources {
  private readonly files = new Map<string, SourceFile>();

  file(path: string): SourceFile {
    if (!this.files.has(path)) this.files.set(path, new SourceFile(this, path));
    return this.files.get(path) as SourceFile;
  }
}
