import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...['docs', 'media/walkthrough'].flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => file.endsWith('.md'))
      .map((file) => `${folder}/${file}`),
  ),
];

export const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, text]) => ({
    page,
    language,
    text,
  }));
