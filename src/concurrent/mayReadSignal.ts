// Decides from a function's source text whether it can read a third argument. Most cannot, and so need no signal, which
// is slow to create. The text is tokenised, so that comments, strings and names do not affect the result.
import type { Callback } from '../core/base/values';

const PLAIN_PARAMETERS = /^[\w\s]*(=>|\([\w\s,{}]*\))/;
/** White space or a comment (group 1), a string (group 2 is its quote), a word, or punctuation. */
const TOKEN = /(\s+|\/\/.*|\/\*[^]*?\*\/)|(['"])(?:\\[^]|.)*?\2|[\w$#\x80-\uffff]+|=>|\.\.\.|\+\+|--|[^]/y;
/** From the start of a template or the end of a `${}`, to its end or the next `${`. */
const TEMPLATE_TEXT = /.(?:\\[^]|[^])*?(?:`|\${|$)/y;
const REGEXP = /\/(?![/*])(?:\\.|\[(?:\\.|[^\\\]])*]|[^\\[/\n])+\//y;
/** After such a token, a slash starts a regular expression. */
const BEFORE_OPERAND = /^(?:[^\w$)\]\x80-\uffff]|=>|return|case|else)$/;
/** In tokens joined by spaces: `arguments` or `eval(` but not as a key or a method's name, or a body that is hidden. */
const HIDDEN_USE = / arguments [^:(=]|[^{,] arguments :| eval \((?![^)]*\) {)|{ \[ (native |byte)code ] }$/;

/** False only if the function has no way to see a third argument. */
export function mayReadSignal(fn: Callback): boolean {
  if (fn.length > 2) return true;
  const text = Function.prototype.toString.call(fn);
  // Most texts need no tokenising, which would add a quarter to the time of a short chain.
  if (PLAIN_PARAMETERS.test(text) && !/arguments|eval|code]/.test(text)) return false;
  /** The brackets that are open. A template's `${` is a backtick. */
  const open: string[] = [];
  let code = '';
  let previous = '';
  /** How many commas the parameter list has had. No other round brackets are outside a body. */
  let commas = 0;

  for (let at = 0; at < text.length;) {
    const matchOf = (pattern: RegExp): RegExpExecArray | null => ((pattern.lastIndex = at), pattern.exec(text));
    const char = text[at];
    const closed = ')]}'.includes(char) && open.pop();
    const isTemplate = char === '`' || closed === '`';
    const literal = isTemplate ? matchOf(TEMPLATE_TEXT) : BEFORE_OPERAND.test(previous) && matchOf(REGEXP);
    const [token, blank, quote] = literal || matchOf(TOKEN)!;
    at += token.length;
    if (blank) continue;

    // An arrow function has no `arguments`, so its body does not matter.
    if (token === '=>' && open.length === 0) return false;
    const isParameter = open[0] === '(' && open.length === 1;
    if (isParameter && (commas > 1 || token === '...')) return true;
    if (isParameter && token === ',') commas++;

    const opens = isTemplate ? token.endsWith('{') : '([{'.includes(token);
    if (opens) open.push(isTemplate ? '`' : token);
    // A literal or a property's name stands for any value.
    previous = isTemplate && opens ? '(' : literal || quote || previous === '.' ? '0' : token;
    code += ` ${previous}`;
  }
  // Unbalanced brackets show that the text was misread.
  return open.length > 0 || HIDDEN_USE.test(code);
}
