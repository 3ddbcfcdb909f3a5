import { configOutline, keysOf, namedValueOf, wordsOf } from '../src/config/schema/outline';

function rowOf([name, outline]) {
  const words = [...wordsOf(outline)].map(([word, meaning]) => `<br>\`${word}\`: ${meaning}`).join('');
  const takes = outline.enum ? '' : ` Takes ${outline.expects}.`;
  return `| \`${name}\` | ${outline.defaultText ?? ''} | ${outline.description}${takes}${words} |`;
}

function sectionsOf(outline, path) {
  const named = namedValueOf(outline);
  if (named) return sectionsOf(named, [...path, 'NAME']);
  const keys = [...keysOf(outline)];
  if (keys.length === 0) return [];
  const table = ['| Key | Default | Meaning |', '|---|---|---|', ...keys.map(rowOf)].join('\n');
  const heading = path.length === 0 ? 'Top level' : `\`${path.join('.')}\``;
  return [`## ${heading}\n\n${table}`, ...keys.flatMap(([name, value]) => sectionsOf(value, [...path, name]))];
}

export function configReference() {
  const preface =
    '# Config keys\n\nMade from the schema by `npm run generate`. [Configs](configs.md) says how files are written and combined.';
  return `${[preface, ...sectionsOf(configOutline(), [])].join('\n\n')}\n`;
}
