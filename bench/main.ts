// `npm run bench -- NAME [ARGUMENTS]` runs bench/NAME.bench.ts; without a name, the speed benchmark.
import { readdirSync } from 'node:fs';

const names = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.bench.ts'))
  .map((file) => file.replace('.bench.ts', ''));
const [name = 'speed'] = process.argv.splice(2, 1);

if (names.includes(name)) {
  await import(`./${name}.bench.ts`);
} else {
  console.error(`There is no benchmark "${name}". Choose from: ${names.join(', ')}.`);
  process.exitCode = 1;
}
