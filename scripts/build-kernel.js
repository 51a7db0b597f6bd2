// Compiles the AssemblyScript kernel into a TypeScript module, so that the library reads no file to load it.
import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';

const folder = 'src/vlbi/numerics/kernel';
const target = 'src/vlbi/numerics/kernel-binary.generated.ts';
// Shared memory grows without detaching the typed arrays that point into it.
const flags = '-O3 --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --maximumMemory 65535';

export async function buildKernel() {
  const hash = createHash('sha256').update(flags);
  for (const file of (await readdir(folder)).sort()) hash.update(await readFile(`${folder}/${file}`));
  const stamp = `// Built from kernel/, ${hash.digest('hex')}\n`;
  if ((await readFile(target, 'utf8').catch(() => '')).startsWith(stamp)) return;

  const asc = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([`${folder}/index.ts`, '-o', 'kernel.wasm', ...flags.split(' ')], {
    writeFile: (_name, contents) => (binary = contents),
  });
  if (error) throw new Error(`The kernel does not compile:\n${stderr.toString()}`);
  await writeFile(
    target,
    `${stamp}export const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
