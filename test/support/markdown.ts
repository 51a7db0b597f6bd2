import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const FENCED = /^```(\w*)\n([^]*?)^```$/gm;

export const proseOf = (page: string): string => readFileSync(page, 'utf8').replace(FENCED, '');

/** A block is a file if the sentence before it names one, as in "This is `solve.py`". */
export function codeBlocks(page: string): { language: string; code: string; fileName?: string }[] {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(FENCED)].map(({ 1: language, 2: code, index }) => {
    const paragraph = text.slice(0, index).trimEnd().split('\n\n').at(-1)!;
    return { language, code, fileName: /This(?:\sis)?\s`(\w+\.\w+)`/.exec(paragraph)?.[1] };
  });
}
