import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A layer of the science may import only those before it.
const scienceLayers = [
  'numerics',
  'time',
  'data',
  'earth',
  'troposphere',
  'formats',
  'apriori',
  'delay',
  'estimation',
  'editing',
  'series',
  'adjustment',
  'realtime',
  'analysis',
  'combination',
  'frames',
  'simulation',
];

const infrastructure = {
  regex: '^(@nestjs/|typeorm|bullmq|ioredis|pg$|express|node:(net|http|https|child_process)$)|/(platform|cli)/',
  message: 'The science knows no framework, database, queue or network.',
};

const forbid = (files, patterns) => ({
  files,
  ignores: ['**/*.test.ts'],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = scienceLayers.map((layer, rank) => {
  const above = [...scienceLayers.slice(rank + 1), 'index\\.js'].join('|');
  const upward = { regex: `^(\\.\\./)+(${above})(/|$)`, message: `${layer} may import only the layers below it.` };
  return forbid([`src/vlbi/${layer}/**/*.ts`], [infrastructure, upward]);
});

export default tseslint.config(
  { ignores: ['dist', 'coverage', '.kalvi', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  {
    files: ['src/**/*.ts', 'src/**/*.tsx'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  ...layerRules,
  forbid(
    ['src/*/**/*.ts'].map((glob) => [glob, '!src/{vlbi,cli,platform}/**']),
    [{ regex: '/cli/', message: 'Modules do not import the command line.' }],
  ),
  forbid(
    ['src/platform/**/*.ts'],
    [
      {
        regex:
          '^(\\.\\./)+(cli|sessions|apriori|jobs|solutions|normal-equations|series|frames|streams|simulations|auth)/',
        message: 'The platform does not import the modules built on it.',
      },
    ],
  ),
);
