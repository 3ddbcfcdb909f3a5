import { expect, test } from 'vitest';
import { loopsAround } from '../../src/programs/loops';

/** The loops around the line that has `HERE`. */
function around(source) {
  const lines = source.split('\n');
  return loopsAround(lines, 1 + lines.findIndex((line) => line.includes('HERE')));
}

test.each([
  ['no braces', 'for (;;)\n for (;;)\n  for (;;) HERE;\nx;', [3, 2, 1]],
  ['after a loop', 'for (;;)\n x;\nHERE;', []],
  ['braces', 'while (a) {\n for (;;) {\n }\n HERE;\n}', [1]],
  ['a head over lines', 'for (int i = 0;\n i < n;\n i++)\n{\n HERE;\n}', [1]],
  ['two on a line', 'for (;;) for (;;) HERE;', [1, 1]],
  ['two in turn on a line', 'while (a) {\nfor (;;) x; for (;;) HERE;\n}', [1]],
  ['else', 'for (;;)\n if (a) x;\n else if (b) { y; }\n else\n  HERE;', [1]],
  ["an outer if's else", 'if (a)\n for (;;) x;\nelse\n HERE;', []],
  ['do', 'do {\n x;\n} while (HERE);', [1]],
  ['after do', 'do x;\nwhile (a);\nHERE;', []],
  ['do once', 'for (;;) do {\n HERE;\n} while (0);', [1]],
  ['a range', 'for (auto &x : xs)\n HERE;', [1]],
  ['comments', '// for (;;) {\n/* while (a) {\n*/ for (;;) { // }\n HERE; }', [3]],
  ['strings', 'for (;;) { f("}\\"", \'}\', \'\\\'\', 1\'000, R"x(")} )x");\n HERE; }', [1]],
  ['macros', '#define EACH for (;;) { \\\n  x;\nfor (;;)\n#pragma unroll\n for (;;)\n  HERE;', [5, 3]],
  ['a macro with a block', 'for (;;) EACH(x) { y; }\nHERE;', []],
  ['two heads to choose from', '#if A\nfor (;;)\n#else\nfor (;;)\n#endif\n HERE;', [4]],
  ['brackets that do not match', 'for (;;) {\n HERE;', []],
  ['CRLF', 'for (;;) // a\r\n\r\n HERE;\r\n', [1]],
  [
    'Rust',
    "'all: loop {\n for (i, x) in a.iter().enumerate() {\n  while let Some(y) = f::<'a>() {\n HERE }}}",
    [3, 2, 1],
  ],
  ['a Rust condition', 'while (a & b) != 0 { x }\nHERE;', []],
  ['a Rust raw string', '#[inline]\nfor i in 0..n { f(r#"}"}"#);\n HERE }', [2]],
  ['impl', "impl A for (B, C) {\n impl D for E {\n fn f<F: for<'a> Fn()>() { HERE } } }", []],
])('%s', (_, source, loops) => expect(around(source)).toEqual(loops));

test('a line outside the file is in no loop', () => expect(loopsAround([], 3)).toEqual([]));
