// Turns each `expression; // => value` of an example into a check.
import ts from 'typescript';

export interface Instrumented {
  /** JavaScript that calls `checkStated(index, actual, expected)`. */
  script: string;
  /** The text of each check, by index. */
  claims: string[];
  problems: string[];
}

const STATED = /^\/\/\s*=>/;

export function instrument(code: string, language: 'js' | 'ts'): Instrumented {
  const fileName = `example.${language}`;
  const source = ts.createSourceFile(fileName, code, ts.ScriptTarget.Latest, true);
  const statements: ts.ExpressionStatement[] = [];
  const comments = new Map<number, ts.CommentRange>();
  (function visit(node: ts.Node) {
    if (ts.isExpressionStatement(node)) statements.push(node);
    const ranges = [ts.getLeadingCommentRanges(code, node.pos), ts.getTrailingCommentRanges(code, node.end)];
    for (const range of ranges.flatMap((list) => list ?? [])) comments.set(range.pos, range);
    node.getChildren().forEach(visit);
  })(source);

  const claims: string[] = [];
  const problems: string[] = [];
  const edits: [at: number, insertion: string][] = [];
  for (const { pos, end } of comments.values()) {
    const comment = code.slice(pos, end);
    if (!STATED.test(comment)) continue;
    const statement = statements.find((node) => node.end <= pos && code.slice(node.end, pos).trim() === '');
    if (!statement) {
      problems.push(`follows no expression: ${comment}`);
      continue;
    }
    const { expression } = statement;
    const index = claims.push(`${expression.getText()} ${comment}`) - 1;
    edits.push(
      [expression.getStart(), `checkStated(${index}, (`],
      [expression.end, `), (${comment.replace(STATED, '')}\n))`],
    );
  }

  // Editing from the end keeps the earlier positions right.
  let checked = code;
  for (const [at, text] of edits.sort(([a], [b]) => b - a)) checked = checked.slice(0, at) + text + checked.slice(at);

  // The target makes `using` run on engines that lack it.
  const { outputText, diagnostics = [] } = ts.transpileModule(checked, {
    fileName,
    reportDiagnostics: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true },
  });
  problems.push(...diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')));
  return { script: outputText, claims, problems };
}
